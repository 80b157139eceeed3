using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Runs;

/// <param name="Time">In the model's unit; null for experiments and replications.</param>
internal sealed record RunProgress(string Text, double? Fraction, double? Time);

/// <param name="CpuPercent">100 is one core.</param>
internal sealed record RunUsage(double CpuPercent, double CpuSeconds, long MemoryBytes, long PeakMemoryBytes);

internal sealed record RunView(
    string Id, string ProjectId, int Number, string Name, string Kind, string Model, string? Scenario,
    RunRequest Request, RunStatus Status, string? Error, string StartedBy, DateTime CreatedAt, DateTime? StartedAt,
    DateTime? EndedAt, int? QueuePosition, RunProgress? Progress, RunUsage? Usage, bool IsPrivate, bool CanRead,
    bool CanControl, bool CanResume, bool CanDelete, bool CanShare);

/// <summary>Joins what is stored about a run with what its process is doing.</summary>
internal sealed class RunViews(StudioDb db, RunQueue queue)
{
    public RunView Of(RunAccess access) => Of(access.Run, access.Member);

    public RunView Of(Run run, ProjectAccess? member)
    {
        var job = queue.Find(run.Id);
        if (job is null && run.Status is RunStatus.Queued or RunStatus.Starting)
        {
            // It has ended since it was read.
            db.Entry(run).Reload();
        }

        var status = job?.Status ?? run.Status;
        var reads = member is null || run.IsReadableBy(member.Caller.Id);
        var changes = member?.MayChange(run.StartedById, Right.Run) == true;
        return new(
            run.Id, run.ProjectId, run.Number, run.Name, run.Scenario is null ? "experiment" : "run", run.Model,
            run.Scenario, run.Request, status,
            reads ? run.Error : null,
            run.StartedBy.Name, run.CreatedAt, run.StartedAt, run.EndedAt, queue.PositionOf(run.Id),
            reads ? job?.Progress : null,
            job?.Usage ?? (run.PeakMemoryBytes > 0 ? new(0, run.CpuSeconds, 0, run.PeakMemoryBytes) : null),
            run.IsPrivate,
            CanRead: reads,
            CanControl: changes && job is not null,
            CanResume: changes && reads && status is RunStatus.Stopped or RunStatus.Interrupted,
            CanDelete: changes,
            CanShare: reads && member?.May(Right.Share) == true);
    }
}
