using System.Net.Mime;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;
using ModelDsl.Samples;
using ModelDsl.Studio.DataSets;
using ModelDsl.Studio.Hosting;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Models;
using ModelDsl.Studio.Runs;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Projects;

internal sealed record ProjectView(
    string Id, string Name, string Description, DateTime CreatedAt, DateTime UpdatedAt, string Owner, Role Role,
    IReadOnlyList<Right> Rights, bool AllowsCSharp)
{
    public static ProjectView Of(ProjectAccess access)
    {
        var project = access.Project;
        return new(project.Id, project.Name, project.Description, project.CreatedAt, project.UpdatedAt, project.Owner.Name,
            access.Role, access.Rights, project.AllowsCSharp);
    }
}

internal sealed record SampleView(string Id, string Title, string Summary, string Description, string Group, bool HasData);

internal sealed record NewProject(string Name, string? Description = null, string? Sample = null, bool WithData = true);

internal sealed record ProjectUpload(IFormFile File, string? Name = null);

internal sealed record ProjectChange(string? Name = null, string? Description = null, string? OwnerId = null);

internal static class ProjectRoutes
{
    public static void Map(RouteGroupBuilder api, RouteGroupBuilder project)
    {
        api.MapGet("/samples", ListSamples).WithSummary("List the sample library");
        api.MapGet("/projects", List).WithSummary("List one's projects");
        api.MapPost("/projects", Create).WithSummary("Create a project, new or from a sample");
        api.MapPost("/projects/upload", UploadAsync).Accepts<ProjectUpload>(MediaTypeNames.Multipart.FormData)
            .WithSummary("Create a project from a zip of a model's folder");
        project.MapGet("", ProjectView.Of).WithSummary("Get a project");
        project.MapPatch("", Change).WithSummary("Rename a project, or hand it to another member");
        project.MapDelete("", DeleteAsync).WithSummary("Delete a project with all its data and runs");
        project.MapGet("/download", Download).SendsFile(MediaTypeNames.Application.Zip)
            .WithSummary("Download a folder that mars runs");
    }

    public static void HandOver(Project project, Account successor) => (project.Owner, project.OwnerId) = successor.IsDisabled
        ? throw ApiException.Invalid($"The account of {successor.Name} is disabled, so it cannot own the project.")
        : (successor, successor.Id);

    private static IEnumerable<SampleView> ListSamples() => SampleLibrary.All.Select(sample => new SampleView(
        sample.Name, sample.Title, sample.Summary, sample.Description, sample.Group, ProjectContent.Of(sample).Data.Count > 0));

    private static IEnumerable<ProjectView> List(Account caller, StudioDb db) =>
        ProjectAccess.MembershipsOf(db, caller.Id).AsEnumerable().OrderByDescending(member => member.Project.UpdatedAt)
            .Select(member => ProjectView.Of(new(member.Project, caller, member.Role)));

    private static ProjectView Create(NewProject request, ProjectMaker maker)
    {
        var content = request.Sample is null ? ProjectContent.Starter : ProjectContent.Of(
            SampleLibrary.Find(request.Sample) ?? throw ApiException.Invalid("The library has no such sample."));
        return ProjectView.Of(maker.Create(content with
        {
            Name = request.Name,
            Description = request.Description ?? content.Description,
            Data = request.WithData ? content.Data : [],
        }));
    }

    private static async Task<ProjectView> UploadAsync(HttpContext context, ProjectMaker maker, Home home, StudioOptions options)
    {
        var form = await Transfers.ReadUploadAsync<ProjectUpload>(context);
        using var scratch = home.NewScratchFolder();
        var zip = form.Files is [var only] ? only : throw ApiException.Invalid("Upload one zip at a time.");
        var content = ProjectArchive.Unpack(zip, scratch.Root, options.UploadLimit);
        return ProjectView.Of(
            maker.Create(string.IsNullOrWhiteSpace(form["name"]) ? content : content with { Name = form["name"]! }));
    }

    private static ProjectView Change(ProjectChange change, ProjectAccess access, StudioDb db) => db.Change(() =>
    {
        var project = access.Project;
        project.Name = Given.Name(change.Name ?? project.Name);
        project.Description = Given.Text(change.Description ?? project.Description, "The description");
        if (change.OwnerId is { } id)
        {
            HandOver(project, db.Members.Where(member => member.ProjectId == project.Id && member.AccountId == id)
                .Select(member => member.Account).FirstOrDefault() ?? throw ApiException.Invalid("The owner must be a member."));
        }

        return ProjectView.Of(access);
    });

    private static async Task<NoContent> DeleteAsync(ProjectAccess access, StudioDb db, RunQueue queue, Home home)
    {
        var id = access.Project.Id;
        db.Projects.Where(project => project.Id == id).ExecuteDelete();
        await queue.Abort(run => run.ProjectId == id, "The project was deleted.");
        Home.Remove(home.FolderOf(access.Project));
        return TypedResults.NoContent();
    }

    private static IResult Download(ProjectAccess access, ModelStore models, DataStore data) => Transfers.Zip(
        ProjectPaths.Slug(access.Project.Name),
        ProjectArchive.Pack(access.Project, models.Current(access), data.Readable(access), data));
}
