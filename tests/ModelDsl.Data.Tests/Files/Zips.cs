using System.IO.Compression;
using System.Text;

namespace ModelDsl.Data.Tests.Files;

internal static class Zips
{
    public static string WriteZip(this TempFolder folder, string name, params (string Name, string Text)[] entries)
    {
        using var zip = ZipFile.Open(folder.PathTo(name), ZipArchiveMode.Create);
        foreach (var entry in entries)
        {
            using var stream = zip.CreateEntry(entry.Name, CompressionLevel.NoCompression).Open();
            stream.Write(Encoding.UTF8.GetBytes(entry.Text));
        }

        return folder.PathTo(name);
    }
}
