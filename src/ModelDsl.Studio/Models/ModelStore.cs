using Microsoft.EntityFrameworkCore;
using ModelDsl.Compiler.Syntax;
using ModelDsl.Studio.DataSets;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Models;

internal sealed record SourceText(string Path, string Text);

internal sealed record ModelFile(string Path, int Version, DateTime SavedAt, string SavedBy, string? Note, string Text)
{
    public static ModelFile? Of(FileVersion? file) =>
        file?.Text is null ? null : new(file.Path, file.Version, file.SavedAt, file.SavedBy.Name, file.Note, file.Text);
}

internal sealed record VersionView(string Path, int Version, DateTime SavedAt, string SavedBy, string? Note, bool IsDeleted);

/// <summary>A project's text files with all their versions. Every change names the version that it starts from.</summary>
internal sealed class ModelStore(StudioDb db, DataStore data)
{
    private const int MostFiles = 200;
    private const int MostCharacters = 4_000_000;

    public List<ModelFile> Current(ProjectAccess access) =>
    [
        .. Latest(access).Include(file => file.SavedBy).AsEnumerable().Select(ModelFile.Of).OfType<ModelFile>()
            .OrderBy(file => file.Path, StringComparer.Ordinal),
    ];

    /// <summary>The saved files, with drafts in their place or beside them.</summary>
    public List<SourceText> Texts(ProjectAccess access, IEnumerable<SourceText>? drafts = null) =>
    [
        .. (drafts ?? []).Concat(Current(access).Select(file => new SourceText(file.Path, file.Text)))
            .DistinctBy(file => file.Path).OrderBy(file => file.Path, StringComparer.Ordinal),
    ];

    /// <param name="version">Null for the latest.</param>
    public FileVersion? Find(ProjectAccess access, string path, int? version = null) => Of(access).Include(file => file.SavedBy)
        .Where(file => file.Path == path && (version == null || file.Version == version))
        .OrderByDescending(file => file.Version).FirstOrDefault();

    public IQueryable<VersionView> History(ProjectAccess access, string? path) =>
        Of(access).Where(file => path == null || file.Path == path)
            .OrderByDescending(file => file.SavedAt).ThenByDescending(file => file.Version).ThenBy(file => file.Path)
            .Select(file =>
                new VersionView(file.Path, file.Version, file.SavedAt, file.SavedBy.UserName!, file.Note, file.Text == null));

    /// <param name="baseVersion">0 for a file that does not exist.</param>
    public ModelFile Save(ProjectAccess access, string path, string text, int baseVersion, string? note) => db.Change(() =>
    {
        path = ProjectPaths.Checked(path);
        text = text.Replace("\r\n", "\n").Replace('\r', '\n');
        var latest = Expect(access, path, baseVersion);
        if (latest?.Text == text && string.IsNullOrWhiteSpace(note))
        {
            return ModelFile.Of(latest)!;
        }

        CheckFits(access, path, text);
        return ModelFile.Of(Append(access, path, latest, text, note))!;
    });

    /// <returns>The file as it was.</returns>
    public ModelFile Delete(ProjectAccess access, string path, int baseVersion, string? note = null) => db.Change(() =>
    {
        var latest = Expect(access, path, baseVersion);
        var file = ModelFile.Of(latest) ?? throw ApiException.NotFound("There is no such file.");
        Append(access, path, latest, text: null, note);
        return file;
    });

    private IQueryable<FileVersion> Of(ProjectAccess access) =>
        db.FileVersions.Where(file => file.ProjectId == access.Project.Id);

    private IQueryable<FileVersion> Latest(ProjectAccess access) => Of(access).Where(file => file.Text != null
        && !db.FileVersions.Any(
            later => later.ProjectId == file.ProjectId && later.Path == file.Path && later.Version > file.Version));

    private FileVersion? Expect(ProjectAccess access, string path, int baseVersion)
    {
        var latest = Find(access, path);
        var current = ModelFile.Of(latest);
        return (current?.Version ?? 0) == baseVersion ? latest : throw ApiException.Conflict(
            latest is null ? $"There is no file {path} yet."
            : current is null ? $"{latest.SavedBy.Name} has deleted {path} in the meantime."
            : baseVersion == 0 ? $"There is a file {path} already."
            : $"{current.SavedBy} has saved {path} in the meantime.",
            current);
    }

    private void CheckFits(ProjectAccess access, string path, string text)
    {
        if (!ProjectPaths.IsText(path) || text.Contains('\0'))
        {
            throw ApiException.Invalid("A model's files are text, and end in .mars, .cs or .md. Upload others as data.");
        }

        var others =
            Latest(access).Where(file => file.Path != path).Select(file => new { file.Path, file.Text!.Length }).ToList();
        if (text.Length > SyntaxLimits.FileLength || text.Length + others.Sum(file => file.Length) > MostCharacters
            || others.Count >= MostFiles)
        {
            throw ApiException.TooLarge(FormattableString.Invariant(
                $"The most are {MostFiles} files, {MostCharacters:N0} characters, and {SyntaxLimits.FileLength:N0} in one."));
        }

        var taken =
            others.Select(file => file.Path).Concat(data.All(access).SelectMany(set => set.Files, (_, file) => file.Path));
        if (taken.FirstOrDefault(other => ProjectPaths.Clash(other, path)) is { } clash)
        {
            throw ApiException.Invalid($"'{path}' cannot lie beside '{clash}'. Choose another name.");
        }
    }

    private FileVersion Append(ProjectAccess access, string path, FileVersion? latest, string? text, string? note)
    {
        access.Project.UpdatedAt = DateTime.UtcNow;
        return db.Add(new FileVersion
        {
            ProjectId = access.Project.Id,
            Path = path,
            Version = (latest?.Version ?? 0) + 1,
            Text = text,
            Note = Given.Text(note, "The note", 500) is { Length: > 0 } given ? given : null,
            SavedBy = access.Caller,
        }).Entity;
    }
}
