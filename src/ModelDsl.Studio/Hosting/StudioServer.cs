using System.Text.Json.Serialization;
using Microsoft.AspNetCore.Hosting;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.AspNetCore.HttpOverrides;
using Microsoft.Extensions.Hosting;
using Microsoft.Extensions.Logging;
using ModelDsl.Studio.Accounts;
using ModelDsl.Studio.Analysis;
using ModelDsl.Studio.DataSets;
using ModelDsl.Studio.Http;
using ModelDsl.Studio.Models;
using ModelDsl.Studio.Projects;
using ModelDsl.Studio.Runs;
using ModelDsl.Studio.Storage;

namespace ModelDsl.Studio.Hosting;

internal static class StudioServer
{
    private const long LargestJson = 16 * StudioOptions.Megabyte;

    /// <summary>Opens the home and makes a server that has not started. It reads no settings from files or variables.</summary>
    public static WebApplication Build(StudioOptions options)
    {
        var guard = new RequestGuard(options);
        var home = Home.Open(options.Home);
        try
        {
            StudioDb.Migrate(home);
            var builder = WebApplication.CreateEmptyBuilder(new() { ContentRootPath = AppContext.BaseDirectory });
            builder.WebHost.UseKestrelCore().UseUrls([.. options.Urls]).ConfigureKestrel(kestrel =>
            {
                kestrel.AddServerHeader = false;
                kestrel.Limits.MaxRequestBodySize = LargestJson;
            });
            builder.Logging.AddConsole(console => console.LogToStandardErrorThreshold = LogLevel.Trace)
                .SetMinimumLevel(LogLevel.Warning)
                .AddFilter("Microsoft", LogLevel.Error)
                .AddFilter("Microsoft.Extensions.Hosting", LogLevel.Critical);
            AddServices(builder.Services, options, home);

            var app = builder.Build();

            // From here on, disposing the server releases the home.
            app.Services.GetRequiredService<Home>();
            app.UseForwardedHeaders(new() { ForwardedHeaders = ForwardedHeaders.XForwardedProto });
            app.Use(Problems.CatchAsync);
            app.Use(guard.AdmitAsync);
            app.UseWhen(context => !Gate.IsApi(context), ClientPages.Serve);
            app.UseRouting();
            app.UseAuthentication();
            app.Use(Gate.CheckAsync);
            MapRoutes(app.MapGroup(Gate.Prefix));
            return app;
        }
        catch
        {
            home.Dispose();
            throw;
        }
    }

    private static void AddServices(IServiceCollection services, StudioOptions options, Home home)
    {
        services.AddSingleton(options).AddSingleton(_ => home);
        services.AddRouting().AddHttpContextAccessor();
        services.Configure<HostOptions>(host => host.ShutdownTimeout = TimeSpan.FromSeconds(10));
        services.Configure<RouteHandlerOptions>(handlers => handlers.ThrowOnBadRequest = true);
        services.Configure<FormOptions>(forms => forms.MultipartBodyLengthLimit = options.UploadLimit);

        // A misspelt member must not pass for one that was left out.
        services.ConfigureHttpJsonOptions(json =>
            ApiJson.ForOutsiders(json.SerializerOptions).UnmappedMemberHandling = JsonUnmappedMemberHandling.Disallow);
        services.AddOpenApi(ApiDescription.Configure);
        services.AddScoped(_ => new StudioDb(home));
        services.AddAccounts(home);
        services.AddGranted<Account>().AddGranted<ProjectAccess>().AddGranted<RunAccess>();
        services.AddScoped<ModelStore>().AddScoped<DataStore>().AddScoped<ProjectMaker>().AddScoped<Snapshots>();
        services.AddScoped<RunViews>();
        services.AddSingleton<AnalysisPool>().AddSingleton<RunQueue>();
        services.AddHostedService(provider => provider.GetRequiredService<RunQueue>());
    }

    private static void MapRoutes(RouteGroupBuilder api)
    {
        api.MapOpenApi("/openapi.json");
        AccountRoutes.Map(api.MapGroup("").WithTags("Accounts"));
        AdministrationRoutes.Map(api.MapGroup("/admin").WithTags("Administration").ForAdministrators());

        var project = api.MapGroup("/projects/{projectId}");
        ProjectRoutes.Map(api.MapGroup("").WithTags("Projects"), project.MapGroup("").WithTags("Projects"));
        MemberRoutes.Map(project.MapGroup("/members").WithTags("Projects"));
        FileRoutes.Map(project.MapGroup("").WithTags("Model"));
        ModelRoutes.Map(project.MapGroup("").WithTags("Model"));
        DataRoutes.Map(project.MapGroup("/data").WithTags("Data"));

        var run = api.MapGroup("/runs/{runId}").WithTags("Runs");
        RunRoutes.Map(project.MapGroup("/runs").WithTags("Runs"), run);
        ShareRoutes.Map(run.MapGroup("/shares"));
        ResultRoutes.Map(run);
        ResultRoutes.Map(api.MapGroup("/shared/{token}").WithTags("Shared runs"));
    }
}
