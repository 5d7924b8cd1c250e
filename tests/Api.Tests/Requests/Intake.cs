using System.Text;
using LpService.Api.Admission;
using LpService.Api.RemoteMaps;
using LpService.Api.Requests;
using LpService.Api.Security;
using LpService.Solver;
using Microsoft.AspNetCore.Builder;
using Microsoft.AspNetCore.Http;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Requests;

/// <summary>The services that read requests and call remote maps, with no server or database around them.</summary>
internal sealed class Intake : IDisposable
{
    public const string Halving = """ "map": {"type": "expression", "expression": "x / 2"} """;
    public const string Box = """ "domain": {"type": "box", "dimension": 2, "lower": -1, "upper": 1} """;

    private readonly ServiceProvider _services;

    /// <param name="network">Replaces names and sockets.</param>
    /// <param name="settings">Each as key=value.</param>
    public Intake(INetwork? network = null, params string[] settings)
    {
        var builder = WebApplication.CreateEmptyBuilder(new());
        builder.AddAdmission().AddSecurity().Services.AddSingleton(Settings(settings)).AddSingleton(network ?? new SocketNetwork());
        _services = builder.Services.BuildServiceProvider();
    }

    public static Intake Default { get; } = new();

    public static IConfiguration Settings(params string[] settings) => new ConfigurationBuilder().AddCommandLine(settings).Build();

    public ReadResult Read(byte[] body, string? contentType = null) =>
        _services.GetRequiredService<JobRequestReader>().Read(body, contentType);

    public JobRequest Accept(string json) => Accept(Encoding.UTF8.GetBytes(json));

    public JobRequest Accept(byte[] body, string? contentType = null)
    {
        var read = Read(body, contentType);
        Assert.True(read.IsValid, read.Problem?.ProblemDetails.Detail);
        return read.Request;
    }

    public IDictionary<string, string[]> Refuse(string json) => Refuse(Encoding.UTF8.GetBytes(json));

    public IDictionary<string, string[]> Refuse(byte[] body)
    {
        var problem = Read(body).Problem;
        Assert.Equal(400, problem?.StatusCode);
        return Assert.IsType<HttpValidationProblemDetails>(problem!.ProblemDetails).Errors;
    }

    /// <summary>Asserts that the request has just one fault, at that path, and gives its message.</summary>
    public string OnlyFault(string json, string path)
    {
        var (field, messages) = Assert.Single(Refuse(json));
        Assert.Equal(path, field);
        return Assert.Single(messages);
    }

    public (Problem Problem, SolverOptions Options) Build(string json) =>
        _services.GetRequiredService<ProblemFactory>().Build(Accept(json));

    public void Dispose() => _services.Dispose();
}
