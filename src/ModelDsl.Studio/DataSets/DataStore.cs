using System.Runtime.InteropServices;
using System.Security.Cryptography;
using System.Text;
using Microsoft.EntityFrameworkCore;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.DataSets;

/// <summary>A project's data sets. Their files are on the disk before a row names them, and are never written again.</summary>
internal sealed class DataStore(StudioDb db, Home home)
{
    public List<DataSet> All(ProjectAccess access) =>
    [
        .. db.DataSets.Include(set => set.UploadedBy).Where(set => set.ProjectId == access.Project.Id && !set.IsDeleted)
            .AsEnumerable().OrderBy(set => set.Files[0].Path, StringComparer.OrdinalIgnoreCase),
    ];

    public List<DataSet> Readable(ProjectAccess access) => All(access).FindAll(set => set.IsReadableBy(access.Caller.Id));

    public static bool MayChange(ProjectAccess access, DataSet set) =>
        access.MayChange(set.UploadedById, Right.EditData) && set.IsReadableBy(access.Caller.Id);

    public IEnumerable<NamedContent> Content(DataSet set) =>
        set.Files.Select(file => new NamedContent(file.Path, () => File.OpenRead(Path.Combine(home.FolderOf(set), file.Path))));

    /// <summary>Puts the files on the disk. The sets are not part of the project until they are registered.</summary>
    public List<DataSet> Write(ProjectAccess access, IReadOnlyList<NewDataSet> uploads)
    {
        var paths = new List<string>();
        foreach (var path in uploads.SelectMany(upload => upload.Files, (_, file) => ProjectPaths.Checked(file.Path)))
        {
            // A run would compile such a file.
            paths.Add(ProjectPaths.IsText(path) ? throw ApiException.Invalid($"'{path}' is part of a model, not data.")
                : paths.Exists(other => ProjectPaths.Clash(path, other)) ? throw ApiException.Invalid($"'{path}' occurs twice.")
                : path);
        }

        var sets = new List<DataSet>();
        try
        {
            foreach (var upload in uploads)
            {
                var name = Path.GetFileName(upload.Files[0].Path);
                var set = new DataSet { ProjectId = access.Project.Id, Name = name, Files = [], UploadedBy = access.Caller };
                upload.Details.ApplyTo(set);
                using var scratch = home.NewScratchFolder();
                set.Files.AddRange(upload.Files.Select(file => Store(file, scratch.Root)));
                scratch.MoveTo(home.FolderOf(set));
                sets.Add(set);
            }

            return sets;
        }
        catch
        {
            sets.ForEach(RemoveFiles);
            throw;
        }
    }

    /// <param name="replaces">Whether sets with a file of the same name give way.</param>
    public void Register(ProjectAccess access, List<DataSet> sets, bool replaces)
    {
        try
        {
            db.Change(() => Admit(access, sets, replaces)).ForEach(RemoveFiles);
        }
        catch
        {
            sets.ForEach(RemoveFiles);
            throw;
        }
    }

    public void Delete(DataSet set)
    {
        set.IsDeleted = true;
        db.SaveChanges();
        RemoveFiles(set);
    }

    /// <summary>Makes the files appear in a folder for as long as that lasts, without a copy where the system can.</summary>
    public void LinkInto(string folder, DataSet set)
    {
        foreach (var file in set.Files)
        {
            var (original, link) = (Path.Combine(home.FolderOf(set), file.Path), Path.Combine(folder, file.Path));
            Directory.CreateDirectory(Path.GetDirectoryName(link)!);
            if (OperatingSystem.IsWindows() || HardLink(Terminated(original), Terminated(link)) != 0)
            {
                File.Copy(original, link);
            }
        }

        static byte[] Terminated(string path) => Encoding.UTF8.GetBytes(path + '\0');
    }

    [DllImport("libc", EntryPoint = "link")]
    private static extern int HardLink(byte[] existing, byte[] added);

    private static StoredFile Store(NamedContent file, string folder)
    {
        var path = ProjectPaths.Checked(file.Path);
        var stored = Path.Combine(folder, path);
        Directory.CreateDirectory(Path.GetDirectoryName(stored)!);
        using var source = file.Open();
        using var target = new FileStream(stored, FileMode.CreateNew);
        source.CopyTo(target);
        target.Flush(flushToDisk: true);
        if (!OperatingSystem.IsWindows())
        {
            File.SetUnixFileMode(stored, UnixFileMode.UserRead);
        }

        target.Position = 0;
        return new(path, target.Length, Convert.ToHexStringLower(SHA256.HashData(target)));
    }

    /// <returns>The sets that are replaced.</returns>
    private List<DataSet> Admit(ProjectAccess access, List<DataSet> sets, bool replaces)
    {
        var paths = sets.SelectMany(set => set.Files, (_, file) => file.Path).ToList();
        bool IsTaken(string other) => paths.Exists(path => ProjectPaths.Clash(path, other));
        var texts = db.FileVersions.Where(file => file.ProjectId == access.Project.Id).Select(file => file.Path).Distinct();
        if (texts.AsEnumerable().FirstOrDefault(IsTaken) is { } text)
        {
            throw ApiException.Invalid($"The name clashes with the model's file '{text}'.");
        }

        var replaced = All(access).FindAll(set => set.Files.Exists(file => IsTaken(file.Path)));
        foreach (var old in replaced)
        {
            if (!replaces)
            {
                throw ApiException.Conflict($"The project has '{old.Files.First(file => IsTaken(file.Path)).Path}' already.");
            }

            if (!MayChange(access, old))
            {
                throw ApiException.Forbidden($"'{old.Name}' was uploaded by {old.UploadedBy.Name}, so you cannot replace it.");
            }

            if (!IsTaken(old.Files[0].Path))
            {
                throw ApiException.Invalid($"This is one part of '{old.Files[0].Path}'. Upload all its files together.");
            }

            // A new edition of private data must not become public by an oversight.
            foreach (var set in sets.Where(set => set.Files.Exists(file => ProjectPaths.Same(file.Path, old.Files[0].Path))))
            {
                (set.Name, set.IsPrivate) = (old.Name, set.IsPrivate || old.IsPrivate);
            }

            old.IsDeleted = true;
        }

        db.AddRange(sets);
        access.Project.UpdatedAt = DateTime.UtcNow;
        return replaced;
    }

    private void RemoveFiles(DataSet set) => Home.Remove(home.FolderOf(set));
}
