using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.EntityFrameworkCore;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Runs;

internal sealed record RunRenaming(string Name);

internal static class RunRoutes
{
    private const int MostWaiting = 50;

    public static void Map(RouteGroupBuilder runs, RouteGroupBuilder run)
    {
        runs.MapGet("", List).WithSummary("List a project's runs, newest first");
        runs.MapPost("", StartAsync).Needs(Right.Run).WithSummary("Queue a run or an experiment of the saved model");
        run.MapPatch("", Rename).Needs(Right.Run).WithSummary("Rename a run");
        run.MapDelete("", DeleteAsync).Needs(Right.Run).WithSummary("Delete a run with its results and links");
        run.MapPost("/resume", Resume).Needs(Right.Run).WithSummary("Go on from the last checkpoint, or else from the start");
        Control("/pause", "Hold at the end of the current instant", job => job.Pause());
        Control("/step", "Go on for one instant, or one run of an experiment", job => job.Step());
        Control("/continue", "End a pause", job => job.Continue());
        Control("/stop", "Save a checkpoint and end; a second stop ends it at once", job => job.Stop());

        void Control(string path, string summary, Action<RunJob> command) => run.MapPost(
            path,
            (RunAccess access, RunQueue queue, RunViews views) =>
            {
                queue.Tell(Changeable(access).Id, command);
                return views.Of(access);
            }).Needs(Right.Run).WithSummary(summary);
    }

    private static List<RunView> List([AsParameters] Paging page, ProjectAccess access, StudioDb db, RunViews views) =>
        page.Of(db.RunsInFull.Where(run => run.ProjectId == access.Project.Id).OrderByDescending(run => run.Number))
            .ConvertAll(run => views.Of(run, access));

    private static async Task<RunView> StartAsync(
        RunRequest request, ProjectAccess access, StudioDb db, Home home, Snapshots snapshots, RunQueue queue, RunViews views,
        CancellationToken cancellation)
    {
        if (queue.CountOf(access.Caller.Id) >= MostWaiting)
        {
            throw new ApiException(429, "busy", $"You have {MostWaiting} runs in the queue. Wait for some, or stop them.");
        }

        var name = Given.Line(request.Name, "The name");
        using var snapshot = await snapshots.TakeAsync(access, request, cancellation);
        var plan = snapshot.Plan;
        var run = new Run
        {
            Project = access.Project,
            ProjectId = access.Project.Id,
            Name = name.Length > 0 ? name : plan.Scenario ?? request.Experiment!,
            Model = plan.Model,
            Scenario = plan.Scenario,
            Request = request,
            Arguments = plan.Arguments,
            UsesCSharp = plan.UsesCSharp,
            Inputs = snapshot.Inputs,
            StartedBy = access.Caller,
        };
        db.Change(() =>
        {
            // Checking the model takes long enough for an administrator to step in.
            db.Entry(access.Caller).Reload();
            if (access.Caller.IsDisabled)
            {
                throw ApiException.Forbidden("This account is disabled.");
            }

            db.Entry(access.Project).Reload();
            run.Number = ++access.Project.LastRunNumber;
            access.Project.UpdatedAt = DateTime.UtcNow;
            db.Add(run);
            db.SaveChanges();
            snapshot.Folder.MoveTo(home.FolderOf(run).Root);
        });
        queue.Add(run, request.StartPaused);
        return views.Of(run, access);
    }

    private static RunView Rename(RunRenaming renaming, RunAccess access, StudioDb db, RunViews views)
    {
        Changeable(access).Name = Given.Name(renaming.Name);
        db.SaveChanges();
        return views.Of(access);
    }

    private static async Task<NoContent> DeleteAsync(RunAccess access, StudioDb db, RunQueue queue)
    {
        var id = Changeable(access).Id;
        db.Runs.Where(run => run.Id == id).ExecuteDelete();
        await queue.Abort(run => run.Id == id, "The run was deleted.");
        Home.Remove(access.Folder.Root);
        return TypedResults.NoContent();
    }

    private static RunView Resume(RunAccess access, ProjectAccess member, StudioDb db, RunQueue queue, RunViews views)
    {
        var run = Changeable(access);
        if (!run.IsReadableBy(member.Caller.Id) || (run.UsesCSharp && !member.Project.AllowsCSharp))
        {
            throw run.IsReadableBy(member.Caller.Id)
                ? ApiException.Forbidden(Snapshots.CSharpIsForbidden)
                : ApiException.Private("This run uses someone else's private data.");
        }

        db.Change(() =>
        {
            db.Entry(run).Reload();
            if (access.IsGoing || run.Status is not (RunStatus.Stopped or RunStatus.Interrupted))
            {
                throw ApiException.Conflict("Only a run that was stopped or interrupted can be resumed.");
            }

            (run.Status, run.Error, run.EndedAt) = (RunStatus.Queued, null, null);
        });
        queue.Add(run, startsPaused: false);
        return views.Of(access);
    }

    private static Run Changeable(RunAccess access) => access.Member!.MayChange(access.Run.StartedById, Right.Run)
        ? access.Run
        : throw ApiException.Forbidden($"Only {access.Run.StartedBy.Name}, who started it, and the project's owner may do this.");
}
