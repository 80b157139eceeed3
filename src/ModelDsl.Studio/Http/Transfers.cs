using System.IO.Compression;
using System.Net.Mime;
using Microsoft.AspNetCore.Http.Features;
using Microsoft.Net.Http.Headers;
using ModelDsl.Studio.Hosting;

namespace ModelDsl.Studio.Http;

/// <summary>A file to store or to send.</summary>
internal sealed record NamedContent(string Path, Func<Stream> Open);

/// <summary>Uploads and downloads.</summary>
internal static class Transfers
{
    public static RouteHandlerBuilder SendsFile(this RouteHandlerBuilder route, string type = MediaTypeNames.Application.Octet) =>
        route.Produces<Stream>(contentType: type);

    /// <typeparam name="TForm">Has a property for each field. A misspelt one must not publish private data.</typeparam>
    public static async Task<IFormCollection> ReadUploadAsync<TForm>(HttpContext context)
    {
        var form = await ReadFormAsync(context);
        var known = typeof(TForm).GetProperties().Select(field => field.Name);
        return form.Keys.Except(known, StringComparer.OrdinalIgnoreCase).FirstOrDefault() is { } unknown
            ? throw ApiException.Invalid($"This route takes no '{unknown}'.")
            : form;
    }

    public static IResult Zip(string name, IEnumerable<NamedContent> files) => new ZipResult(name, files);

    private static async Task<IFormCollection> ReadFormAsync(HttpContext context)
    {
        var limit = context.RequestServices.GetRequiredService<StudioOptions>().UploadLimit;
        context.Features.GetRequiredFeature<IHttpMaxRequestBodySizeFeature>().MaxRequestBodySize = limit;
        try
        {
            return context.Request.HasFormContentType
                && await context.Request.ReadFormAsync(context.RequestAborted) is { Files.Count: > 0 } form
                ? form
                : throw ApiException.Invalid("Choose a file to upload.");
        }
        catch (Exception fault)
            when (fault is InvalidDataException or IOException { HResult: < 0 } and not BadHttpRequestException)
        {
            // A failure of the disk has a positive code, and is not the sender's.
            throw ApiException.Invalid($"The upload cannot be read. {fault.Message}");
        }
    }

    private sealed class ZipResult(string name, IEnumerable<NamedContent> files) : IResult
    {
        public async Task ExecuteAsync(HttpContext context)
        {
            var disposition = new ContentDispositionHeaderValue("attachment");
            disposition.SetHttpFileName(name + ".zip");
            context.Response.Headers.ContentDisposition = disposition.ToString();
            context.Response.ContentType = MediaTypeNames.Application.Zip;

            // Unlike the response's own stream, this one takes the few blocking writes that close an entry.
            await using var zip = new ZipArchive(context.Response.BodyWriter.AsStream(leaveOpen: true), ZipArchiveMode.Create);
            foreach (var file in files)
            {
                await using var content = file.Open();
                await using var entry = await zip.CreateEntry($"{name}/{file.Path}", CompressionLevel.Fastest).OpenAsync();
                await content.CopyToAsync(entry, context.RequestAborted);
            }
        }
    }
}
