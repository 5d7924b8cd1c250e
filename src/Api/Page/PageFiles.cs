using Microsoft.Extensions.FileProviders;

namespace LpService.Api.Page;

/// <summary>Serves the page at /. Its files are wwwroot, embedded in the assembly, so the service runs from any folder.</summary>
internal static class PageFiles
{
    // Nothing inline, nothing from another host, and no way to turn a string into markup. Swagger UI is not served from here.
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self'; connect-src 'self'; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'; require-trusted-types-for 'script'";

    public static void UsePage(this WebApplication app)
    {
        var files = new EmbeddedFileProvider(typeof(PageFiles).Assembly, "LpService.Api.wwwroot");
        var options = new FileServerOptions { FileProvider = files };
        options.StaticFileOptions.OnPrepareResponse = file =>
        {
            var headers = file.Context.Response.Headers;
            headers.ContentSecurityPolicy = Policy;
            headers.XContentTypeOptions = "nosniff";

            // The names carry no version, so a browser must ask each time, or it would mix the modules of two releases.
            headers.CacheControl = "no-cache";
        };
        app.UseFileServer(options);
    }
}
