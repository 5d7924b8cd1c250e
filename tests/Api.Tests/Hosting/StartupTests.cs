using System.Net;
using System.Net.Sockets;
using LpService.Api.Hosting;
using LpService.Api.Tests.Requests;
using Microsoft.Extensions.Configuration;
using Microsoft.Extensions.DependencyInjection;

namespace LpService.Api.Tests.Hosting;

public sealed class StartupTests
{
    [Fact]
    public async Task With_no_address_given_it_takes_loopback_port_5080()
    {
        await using var service = new TestService();

        Assert.Equal("http://127.0.0.1:5080", service.Services.GetRequiredService<IConfiguration>()["urls"]);
    }

    [Theory]
    [InlineData("--LpService:Workers=none --LpService:RetentionDays=0 --LpService:Role=2", "Role .*Workers .*RetentionDays ")]
    [InlineData("--LpService:Role=worker", "needs ConnectionStrings:Postgres")]
    [InlineData("--LpService:Limits:Dimension=0", "Dimension")]
    [InlineData("--LpService:Limits:Dimension=many", "LpService:Limits:Dimension")]
    [InlineData("--ConnectionStrings:Postgres=postgres://me:hunter2@localhost/db", "ConnectionStrings:Postgres cannot be read")]
    [InlineData("--urls=nonsense", "nonsense")]
    public async Task A_bad_setting_is_named_in_plain_words(string settings, string message)
    {
        using var folder = new TempFolder();

        await AssertRefusedAsync(folder.Path, message, settings.Split(' '));
    }

    [Fact]
    public async Task A_database_that_cannot_be_reached_is_named_without_its_password()
    {
        using var folder = new TempFolder();
        using var closed = new Socket(SocketType.Stream, ProtocolType.Tcp);
        closed.Bind(new IPEndPoint(IPAddress.Loopback, 0));
        var port = ((IPEndPoint)closed.LocalEndPoint!).Port;

        await AssertRefusedAsync(
            folder.Path,
            "ConnectionStrings:Postgres cannot be used",
            $"--ConnectionStrings:Postgres=Host=127.0.0.1;Port={port};Password=hunter2");
    }

    [Fact]
    public async Task A_data_directory_that_is_a_file_or_holds_no_database_is_refused()
    {
        using var folder = new TempFolder();
        var file = Path.Combine(folder.Path, "lpservice.db");
        await File.WriteAllTextAsync(file, new string('x', 5000));

        await AssertRefusedAsync(file, "LpService:DataDirectory");
        await AssertRefusedAsync(folder.Path, "not a database");

        Assert.Equal(new string('x', 5000), await File.ReadAllTextAsync(file));
    }

    [Fact]
    public async Task A_second_process_on_the_same_file_or_port_is_refused_and_the_first_goes_on()
    {
        using var folder = new TempFolder();
        await using var first = await ServiceProcess.StartAsync(folder.Path);

        await AssertRefusedAsync(folder.Path, "Another LpService process is using the database");
        await AssertRefusedAsync(Path.Combine(folder.Path, "other"), "already in use.*--urls", $"--urls={first.Client.BaseAddress}");

        Sample.AssertSolvesPaper(await first.Client.SolveAsync(Sample.Paper));
    }

    [Theory]
    [InlineData("--help", "--LpService:DataDirectory")]
    [InlineData("--version", @"^\d+\.\d+\.\d+")]
    public async Task A_question_is_answered_and_nothing_starts(string argument, string answer)
    {
        using var folder = new TempFolder();
        await using var service = new ServiceProcess(folder.Path, argument);

        Assert.Equal(0, await service.WaitForExitAsync());
        Assert.Matches(answer, service.Output);
        Assert.Empty(Directory.GetFileSystemEntries(folder.Path));
    }

    [Theory]
    [InlineData("--LpService:ApiKey=a", "LpService:ApiKeys")]
    [InlineData("--ApiKeys=a", "LpService:ApiKeys")]
    [InlineData("--LpService:AllowedHosts=a", "LpService:Callbacks:AllowedHosts")]
    [InlineData("--LpService:Limits:MaxQueuedJobs=1", "LpService:Limits:QueuedJobs")]
    [InlineData("--ConnectionStrings:PostgreSQL=a", "ConnectionStrings:Postgres")]
    [InlineData("--url=a", "urls")]
    [InlineData("--lpservice:apikeys:0=a", null)]
    [InlineData("--LpService:Limits:ReplyBytes=1", null)]
    [InlineData("--Serilog:MinimumLevel:Default=Debug", null)]
    [InlineData("--environment=Development", null)]
    public void A_setting_that_nothing_reads_is_found(string argument, string? nearest) =>
        Assert.Equal(nearest, UnknownSettings.Find(Intake.Settings(argument), [argument]).SingleOrDefault().Nearest);

    [Fact]
    public async Task An_unknown_setting_is_warned_of_without_its_value()
    {
        using var folder = new TempFolder();
        await using var service = await ServiceProcess.StartAsync(folder.Path, "--LpService:ApiKey=hunter2");

        Assert.Matches(@"WRN.*LpService:ApiKey\b.*LpService:ApiKeys", service.Output);
        Assert.DoesNotContain("hunter2", service.Output);
    }

    private static async Task AssertRefusedAsync(string dataDirectory, string message, params string[] settings)
    {
        await using var service = new ServiceProcess(dataDirectory, settings);

        Assert.Equal(1, await service.WaitForExitAsync());
        Assert.Matches($"(?s)^LpService cannot start.*{message}", service.Output);
        Assert.DoesNotMatch(@"Exception|\n\s+at |hunter2", service.Output);
    }
}
