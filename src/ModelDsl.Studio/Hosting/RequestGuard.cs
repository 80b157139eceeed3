using System.Net;
using ModelDsl.Studio.Http;

namespace ModelDsl.Studio.Hosting;

/// <summary>Keeps other sites' pages from using the studio through a visitor's browser.</summary>
internal sealed class RequestGuard(StudioOptions options)
{
    /// <summary>No form can send it, and another site's script could only after a preflight, which is never granted.</summary>
    public const string Header = "X-Mars-Studio";

    private readonly bool _takesAnyHost = !IsLoopback(options) && options.Hosts.Count == 0;

    public static bool IsLoopback(StudioOptions options) => options.Urls.All(url => HostOf(url) is { } host && IsLoopback(host));

    public static void RequireHeader(HttpRequest request)
    {
        if (!Gate.IsReading(request) && !request.Headers.ContainsKey(Header))
        {
            throw ApiException.CrossSite($"A request that changes something needs the header '{Header}: 1'.");
        }
    }

    public Task AdmitAsync(HttpContext context, RequestDelegate next)
    {
        var (request, headers) = (context.Request, context.Response.Headers);
        headers.ContentSecurityPolicy = "default-src 'none'; frame-ancestors 'none'; sandbox";
        headers.XContentTypeOptions = "nosniff";
        headers.CacheControl = "no-store";
        headers["Referrer-Policy"] = "same-origin";
        headers["Cross-Origin-Resource-Policy"] = "same-origin";
        headers["Cross-Origin-Opener-Policy"] = "same-origin";

        // Another site can point its own name at this machine, and would then count as the same origin.
        var host = request.Host.Host;
        if (!_takesAnyHost && !IsLoopback(host) && !IsListed(host) && !IPAddress.TryParse(host, out _))
        {
            throw ApiException.CrossSite("The studio does not answer to this name. It can be added with --allow-host.");
        }

        if (Gate.IsApi(context) && request.Headers.Origin is [var origin, ..] && !IsOwn(origin, request))
        {
            throw ApiException.CrossSite("The request comes from another site.");
        }

        return next(context);
    }

    /// <summary>Null unless the studio can listen at the address.</summary>
    public static string? HostOf(string url)
    {
        try
        {
            return BindingAddress.Parse(url) is { Scheme: "http", PathBase: "", Port: >= 0 and <= ushort.MaxValue } address
                && (address.Host is "*" or "+" || IPAddress.TryParse(address.Host, out _)
                    || address is { Host: "localhost", Port: > 0 })
                ? address.Host
                : null;
        }
        catch (Exception fault) when (fault is FormatException or ArgumentException)
        {
            return null;
        }
    }

    private static bool IsLoopback(string host) => host.Equals("localhost", StringComparison.OrdinalIgnoreCase)
        || (IPAddress.TryParse(host, out var address) && IPAddress.IsLoopback(address));

    private bool IsListed(string host) => options.Hosts.Contains(host, StringComparer.OrdinalIgnoreCase);

    private bool IsOwn(string? origin, HttpRequest request) => Uri.TryCreate(origin, UriKind.Absolute, out var site)
        && (site.Authority.Equals(request.Host.Value, StringComparison.OrdinalIgnoreCase) || IsListed(site.Host));
}
