using System.Net.ServerSentEvents;
using System.Runtime.CompilerServices;
using Microsoft.AspNetCore.Http.HttpResults;
using Microsoft.Extensions.Hosting;
using ModelDsl.Cli.Frames;
using ModelDsl.Data.Output;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Runs;

namespace ModelDsl.Studio.Live;

/// <summary>A run's results over time. All is read from its folder, so a run never waits for those who watch it.</summary>
internal static class LiveRoutes
{
    private static readonly TimeSpan Glance = TimeSpan.FromMilliseconds(200);

    // The browser then connects again, and has to pass the gate once more.
    private static readonly TimeSpan ChannelLife = TimeSpan.FromSeconds(30);

    /// <summary>Called for members and for links, with access checked before each handler.</summary>
    public static void Map(RouteGroupBuilder run)
    {
        var live = run.MapGroup("/live").AddEndpointFilter(ExplainDamage);
        live.MapGet("", (RunAccess access) => Read(access, SceneView.Of, SceneView.None))
            .WithSummary("Get the spaces, the layers and the times of their frames");
        live.MapGet("/events", Events).WithSummary("Be told whenever the run has stored more");
        live.MapGet("/view", ViewAsync).WithSummary("Get what a layer has inside a box, or its density if that is too much");
        live.MapGet("/agent", Agent).WithSummary("Get the fields of one agent, cell, feature, node or edge");
        live.MapGet("/charts", ChartsAsync).WithSummary("Get the statistics and records over time, thinned for drawing");
        live.MapGet("/heatmap", (string record, int sample, RunAccess access) => HeatmapView.Of(FolderOf(access), record, sample))
            .WithSummary("Get one sample of a heat map, counted from 0");
        live.MapGet("/statistics.csv", Statistics).SendsFile("text/csv").WithSummary("Download the statistics over time");
        live.MapGet("/experiment", ExperimentAsync).WithSummary("Get an experiment's estimates from the runs so far");
    }

    /// <summary>Of replications, the first is the one that is watched.</summary>
    private static string FolderOf(RunAccess access) =>
        OutputFolder.ReadManifest(access.Results) is { FirstSeed: { } seed }
            ? Replications.FolderOf(access.Results, seed)
            : access.Results;

    private static T Read<T>(RunAccess access, Func<FrameReader, T> read, T? withoutFrames = default)
    {
        using var frames = FrameReader.Open(FolderOf(access));
        return frames is not null ? read(frames) : withoutFrames ?? throw ApiException.NotFound("The run has no frames.");
    }

    // A small layer does not wait its turn, so a few elephants keep moving among millions of trees.
    private static Task<LayerView> ViewAsync([AsParameters] ViewRequest request, RunAccess access, CancellationToken cancellation)
    {
        LayerView Scan() => Read(access, frames => LayerScan.Of(frames, request, cancellation));
        var rows = Read(access, frames =>
            frames.FrameAt(request.Layer, request.Time ?? double.MaxValue)?.Frame.Pages.Sum(page => (long)page.Rows) ?? 0);
        return rows > Frame.PageRows ? access.WatchAsync(Scan, cancellation) : Task.FromResult(Scan());
    }

    private static Task<Charts> ChartsAsync(RunAccess access, CancellationToken cancellation) =>
        access.WatchAsync(() => Charts.Of(FolderOf(access)), cancellation);

    private static Task<ExperimentSoFar> ExperimentAsync(RunAccess access, CancellationToken cancellation) =>
        access.WatchAsync(() => ExperimentSoFar.Of(access.Results), cancellation);

    private static AgentView Agent(int layer, long id, double? time, RunAccess access) =>
        Read(access, frames => AgentView.Of(frames, layer, id, time ?? double.MaxValue));

    private static FileContentHttpResult Statistics(RunAccess access) =>
        TypedResults.File(Read(access, StatisticsTable.Of), "text/csv; charset=utf-8", "statistics-over-time.csv");

    private static ServerSentEventsResult<long> Events(RunAccess access, IHostApplicationLifetime host, HttpContext context)
    {
        // Proxies that buffer would hold the events back.
        context.Response.Headers["X-Accel-Buffering"] = "no";
        return TypedResults.ServerSentEvents(Changes(access, host.ApplicationStopping));
    }

    /// <summary>Each event's data is the number of bytes stored so far. The last of a run is named <c>end</c>.</summary>
    private static async IAsyncEnumerable<SseItem<long>> Changes(
        RunAccess access, CancellationToken stopping, [EnumeratorCancellation] CancellationToken cancellation = default)
    {
        var told = -1L;
        for (var waited = TimeSpan.Zero; waited < ChannelLife && !stopping.IsCancellationRequested; waited += Glance)
        {
            var (isGoing, folder) = (access.IsGoing, FolderOf(access));
            var bytes = SizeOf(folder) + SizeOf(Path.Combine(folder, SceneHeader.FolderName));
            if (!isGoing)
            {
                yield return new(bytes, "end");
                yield break;
            }

            if (bytes != told)
            {
                yield return new(told = bytes) { ReconnectionInterval = TimeSpan.FromSeconds(1) };
            }

            await Task.Delay(Glance, cancellation);
        }
    }

    private static long SizeOf(string folder)
    {
        try
        {
            return new DirectoryInfo(folder).EnumerateFiles().Sum(file => file.Length);
        }
        catch (IOException)
        {
            // It is not there yet, or a draft has just been renamed.
            return 0;
        }
    }

    private static async ValueTask<object?> ExplainDamage(EndpointFilterInvocationContext context, EndpointFilterDelegate next)
    {
        try
        {
            return await next(context);
        }
        catch (Exception fault) when (fault is DataException or EndOfStreamException)
        {
            // The message of another file would name the server's folders.
            throw ApiException.Conflict(fault.Message.StartsWith(SceneHeader.FolderName, StringComparison.Ordinal)
                ? fault.Message
                : "The results cannot be read. They are damaged, or a resumed run is rewriting them.");
        }
    }
}
