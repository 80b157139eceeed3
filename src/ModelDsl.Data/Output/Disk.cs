using System.Globalization;

namespace ModelDsl.Data.Output;

/// <summary>Writes files, and words the system's refusals for the modeller.</summary>
internal static class Disk
{
    private const string DraftSuffix = ".writing";

    // A file that passes the system's size limit gives ArgumentOutOfRangeException.
    public static bool IsRefusal(Exception fault) =>
        fault is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException { ParamName: "value" };

    public static DataException Explain(string path, Exception fault) => new(path, fault switch
    {
        // ENOSPC and EDQUOT, then the two codes of Windows.
        IOException { HResult: 28 or 122 or unchecked((int)0x80070070) or unchecked((int)0x80070027) } =>
            "The disk is full. Free some space, or write the results elsewhere.",
        UnauthorizedAccessException => "There is no permission to write here. Choose another folder for the results.",
        ArgumentOutOfRangeException => "The file has reached the largest size that the system allows.",
        _ => $"The results cannot be written here. {fault.Message}",
    }, inner: fault);

    public static void Guard(string path, Action work)
    {
        try
        {
            work();
        }
        catch (Exception fault) when (IsRefusal(fault))
        {
            throw Explain(path, fault);
        }
    }

    public static string Numbered(string pattern, long number)
    {
        var star = pattern.LastIndexOf('*');
        return string.Create(CultureInfo.InvariantCulture, $"{pattern[..star]}{number:D6}{pattern[(star + 1)..]}");
    }

    /// <summary>From the last, so that the numbers never have a gap, and with the drafts of a killed process.</summary>
    public static void RemoveNumbered(string pattern, long from)
    {
        var last = from;
        while (File.Exists(Numbered(pattern, last)))
        {
            last++;
        }

        for (; last >= from && Directory.Exists(Path.GetDirectoryName(pattern)); last--)
        {
            File.Delete(DraftOf(Numbered(pattern, last)));
            File.Delete(Numbered(pattern, last));
        }
    }

    /// <summary>Another run may still be writing the file.</summary>
    public static FileStream OpenToRead(string path) =>
        new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete);

    /// <summary>Waits until a file is on the disk.</summary>
    public static void Sync(string path) => Guard(path, () =>
    {
        using var handle = File.OpenHandle(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite);
        RandomAccess.FlushToDisk(handle);
    });

    public static void RemoveIfEmpty(string folder)
    {
        if (!Directory.EnumerateFileSystemEntries(folder).Any())
        {
            Directory.Delete(folder);
        }
    }

    /// <summary>Hidden, so that tools which read a whole folder pass it by.</summary>
    public static string DraftOf(string path) =>
        Path.Combine(Path.GetDirectoryName(path)!, $".{Path.GetFileName(path)}{DraftSuffix}");

    /// <summary>A reader sees the old file or the new one, never a part of it.</summary>
    /// <param name="isDurable">Whether that must hold after a power cut too.</param>
    public static void Publish(string path, bool replace, Action<Stream> write, bool isDurable = false) => Guard(path, () =>
    {
        var draft = DraftOf(path);
        Directory.CreateDirectory(Path.GetDirectoryName(path)!);
        File.Delete(draft);
        try
        {
            using (var stream = new FileStream(draft, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 1 << 16))
            {
                write(stream);
                stream.Flush(flushToDisk: isDurable);
            }

            Move(draft, path, replace);
        }
        finally
        {
            File.Delete(draft);
        }
    });

    // Windows does not replace a file while another program reads it.
    private static void Move(string draft, string path, bool replace)
    {
        for (var attempt = 1; ; attempt++)
        {
            try
            {
                File.Move(draft, path, replace);
                return;
            }
            catch (Exception fault) when (IsRefusal(fault) && replace && OperatingSystem.IsWindows() && attempt < 100)
            {
                Thread.Sleep(100);
            }
        }
    }
}
