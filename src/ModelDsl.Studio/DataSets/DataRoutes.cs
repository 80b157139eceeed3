using System.Net.Mime;
using Microsoft.AspNetCore.Http.HttpResults;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.DataSets;

/// <param name="Path">The file that a model names.</param>
internal sealed record DataSetView(
    string Id, string Name, string Path, IReadOnlyList<StoredFile> Files, string Owner, string Source, DateOnly? Date,
    string Description, bool IsPrivate, string UploadedBy, DateTime UploadedAt, bool CanRead, bool CanChange, bool CanDelete);

/// <summary>The fields of the form.</summary>
internal sealed record DataUpload(
    IFormFileCollection Files, string? Owner = null, string? Source = null, DateOnly? Date = null, string? Description = null,
    bool IsPrivate = false, string? Folder = null, bool Replace = false);

internal static class DataRoutes
{
    public static void Map(RouteGroupBuilder data)
    {
        data.MapGet("", (ProjectAccess access, DataStore store) => store.All(access).Select(set => View(set, access)))
            .WithSummary("List the data sets");
        data.MapPost("", UploadAsync).Needs(Right.EditData).Accepts<DataUpload>(MediaTypeNames.Multipart.FormData)
            .WithSummary("Upload files; those that belong together become one data set");
        data.MapPatch("/{dataId}", Change).Needs(Right.EditData).WithSummary("Change what is said about a data set");
        data.MapDelete("/{dataId}", Delete).Needs(Right.EditData).WithSummary("Delete a data set; earlier runs keep their copy");
        data.MapGet("/{dataId}/download", Download).SendsFile().WithSummary("Download the original, or a zip of its files");
        data.MapGet("/{dataId}/preview", PreviewAsync).WithSummary("Get the first rows and a map");
    }

    private static async Task<IEnumerable<DataSetView>> UploadAsync(HttpContext context, ProjectAccess access, DataStore store)
    {
        var form = await Transfers.ReadUploadAsync<DataUpload>(context);
        var folder = form["folder"].ToString().Trim('/') is { Length: > 0 } named ? named + "/" : "";
        var details = new DataDetails(null, form["owner"], form["source"], form["date"], form["description"], Flag("isPrivate"));
        var replaces = Flag("replace");
        var files = form.Files.Select(file => new NamedContent(folder + file.FileName, file.OpenReadStream));
        var sets = store.Write(access, [.. DataGroups.Of(files, details)]);
        store.Register(access, sets, replaces);
        return sets.Select(set => View(set, access));

        // A misspelt 'true' must not publish private data.
        bool Flag(string name) => form[name].ToString() is { Length: > 0 } text
            && (bool.TryParse(text, out var flag) ? flag : throw ApiException.Invalid($"{name} is 'true' or 'false'."));
    }

    private static DataSetView Change(string dataId, DataDetails details, ProjectAccess access, DataStore store, StudioDb db)
    {
        var set = Find(dataId, access, store);
        if (!DataStore.MayChange(access, set) || (details.IsPrivate is true && set.UploadedById != access.Caller.Id))
        {
            throw NotYours(set);
        }

        details.ApplyTo(set);
        db.SaveChanges();
        return View(set, access);
    }

    private static NoContent Delete(string dataId, ProjectAccess access, DataStore store)
    {
        var set = Find(dataId, access, store);
        store.Delete(access.MayChange(set.UploadedById, Right.EditData) ? set : throw NotYours(set));
        return TypedResults.NoContent();
    }

    private static IResult Download(string dataId, ProjectAccess access, DataStore store)
    {
        var set = FindReadable(dataId, access, store);
        return store.Content(set).ToList() switch
        {
            [var only] => TypedResults.File(only.Open(), fileDownloadName: Path.GetFileName(only.Path)),
            var files => Transfers.Zip(ProjectPaths.Slug(Path.GetFileNameWithoutExtension(files[0].Path)), files),
        };
    }

    private static async Task<DataPreview> PreviewAsync(
        string dataId, [AsParameters] ReadingOptions options, ProjectAccess access, DataStore store, Home home,
        AnalysisPool pool, CancellationToken cancellation)
    {
        // The others lie beside it as in a run: an index needs its rasters, and a raster its .prj file.
        var set = FindReadable(dataId, access, store);
        using var scratch = home.NewScratchFolder();
        store.Readable(access).ForEach(readable => store.LinkInto(scratch.Root, readable));
        return await pool.AskAsync(new PreviewQuestion(set.Files[0].Path, options) { Folder = scratch.Root }, cancellation);
    }

    private static DataSet Find(string id, ProjectAccess access, DataStore store) =>
        store.All(access).Find(set => set.Id == id) ?? throw ApiException.NotFound("There is no such data set.");

    private static DataSet FindReadable(string id, ProjectAccess access, DataStore store) =>
        Find(id, access, store) is var set && set.IsReadableBy(access.Caller.Id)
            ? set
            : throw ApiException.Private($"This data is private to {set.UploadedBy.Name}.");

    private static ApiException NotYours(DataSet set) =>
        ApiException.Forbidden($"This is for {set.UploadedBy.Name} to do, who uploaded the data.");

    // A hash would let others test their guesses at a private file.
    private static DataSetView View(DataSet set, ProjectAccess access)
    {
        var canRead = set.IsReadableBy(access.Caller.Id);
        return new(
            set.Id, set.Name, set.Files[0].Path, canRead ? set.Files : set.Files.ConvertAll(file => file with { Sha256 = "" }),
            set.Owner, set.Source, set.Date, set.Description, set.IsPrivate, set.UploadedBy.Name, set.UploadedAt, canRead,
            DataStore.MayChange(access, set), access.MayChange(set.UploadedById, Right.EditData));
    }
}
