using LpService.Api.Admission;
using LpService.Api.Hosting;
using LpService.Api.Jobs;
using LpService.Api.OpenApi;
using LpService.Api.Page;
using LpService.Api.Routes;
using LpService.Api.Security;
using LpService.Api.Settings;
using LpService.Api.Storage;

return await ServiceHost.RunAsync(args, (builder, settings) =>
{
    builder.AddLogging(settings);
    builder.AddProbes();
    builder.AddSecurity();
    builder.AddAdmission();
    var postgres = builder.AddStorage(settings);
    builder.AddJobs(settings, postgres);
    builder.AddApiDocument();

    var app = builder.Build();
    app.UseRequestLog();
    app.UseProblems();
    app.UseSecurity();
    app.MapProbes();
    if (settings.Role != Role.Worker)
    {
        app.MapJobs();
        app.MapEvaluate();
        app.MapApiDocument();
        app.UsePage();
    }

    return app;
});
