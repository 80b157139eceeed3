using Microsoft.AspNetCore.Http.HttpResults;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Models;

internal sealed record FileChange(string Text, int BaseVersion, string? Note = null);

internal sealed record FileRenaming(string Path, string NewPath, int BaseVersion);

internal static class FileRoutes
{
    public static void Map(RouteGroupBuilder project)
    {
        project.MapGet("/files", (ProjectAccess access, ModelStore models) => models.Current(access))
            .WithSummary("Get the model's files");
        project.MapGet("/file", Get).WithSummary("Get a file, or an earlier version of it");
        project.MapPut("/file", Save).Needs(Right.EditModel).WithSummary("Save a file, unless someone has since baseVersion");
        project.MapDelete("/file", Delete).Needs(Right.EditModel).WithSummary("Delete a file; its versions stay");
        project.MapPost("/file/rename", Rename).Needs(Right.EditModel).WithSummary("Rename a file");
        project.MapGet("/versions", Versions).WithSummary("List the saved versions, newest first");
    }

    private static List<VersionView> Versions(
        string? path, [AsParameters] Paging page, ProjectAccess access, ModelStore models) =>
        page.Of(models.History(access, path));

    private static ModelFile Get(string path, int? version, ProjectAccess access, ModelStore models) =>
        ModelFile.Of(models.Find(access, path, version)) ?? throw ApiException.NotFound("There is no such file or version.");

    private static ModelFile Save(string path, FileChange change, ProjectAccess access, ModelStore models) =>
        models.Save(access, Editable(path, access), change.Text, change.BaseVersion, change.Note);

    private static NoContent Delete(string path, int baseVersion, ProjectAccess access, ModelStore models)
    {
        models.Delete(access, Editable(path, access), baseVersion);
        return TypedResults.NoContent();
    }

    private static ModelFile Rename(FileRenaming renaming, ProjectAccess access, ModelStore models, StudioDb db)
    {
        var (from, to) = (Editable(renaming.Path, access), Editable(renaming.NewPath, access));
        return db.Change(() =>
        {
            var text = models.Delete(access, from, renaming.BaseVersion, $"Renamed to {to}").Text;
            return models.Save(access, to, text, baseVersion: 0, $"Renamed from {from}");
        });
    }

    private static string Editable(string path, ProjectAccess access)
    {
        path = ProjectPaths.Checked(path);
        access.Require(ProjectPaths.IsCSharp(path) ? Right.EditCSharp : Right.EditModel);
        return path;
    }
}
