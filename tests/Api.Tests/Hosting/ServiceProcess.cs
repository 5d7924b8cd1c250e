using System.Collections.Concurrent;
using System.Diagnostics;
using System.Text.RegularExpressions;

namespace LpService.Api.Tests.Hosting;

/// <summary>The real service as a child process on a free loopback port, to be killed and started again.</summary>
public sealed partial class ServiceProcess : IAsyncDisposable
{
    private readonly Process _process;
    private readonly ConcurrentQueue<string> _output = new();
    private readonly TaskCompletionSource<Uri> _listening = new(TaskCreationOptions.RunContinuationsAsynchronously);

    /// <summary>Launches it without waiting. Settings are arguments such as <c>--LpService:Workers=1</c>; later ones win.</summary>
    public ServiceProcess(string dataDirectory, params string[] settings)
    {
        string[] command =
        [
            // Past a limit on file size a write then fails as on a full disk, where the signal would end the process.
            .. OperatingSystem.IsLinux() ? ["sh", "-c", "trap '' XFSZ; exec \"$@\"", "sh"] : Array.Empty<string>(),
            Environment.GetEnvironmentVariable("DOTNET_HOST_PATH") ?? "dotnet",
            typeof(Program).Assembly.Location,
            "--urls=http://127.0.0.1:0",
            $"--LpService:DataDirectory={dataDirectory}",
            .. settings,
        ];
        _process = new Process
        {
            StartInfo = new(command[0], command[1..])
            {
                RedirectStandardOutput = true,
                RedirectStandardError = true,
                WorkingDirectory = Path.GetTempPath(),

                // A killed process would leave its diagnostic socket behind.
                Environment = { ["DOTNET_EnableDiagnostics"] = "0" },
            },
        };
        _process.OutputDataReceived += Record;
        _process.ErrorDataReceived += Record;
        _process.Start();
        _process.BeginOutputReadLine();
        _process.BeginErrorReadLine();
    }

    public HttpClient Client { get; } = new(new SocketsHttpHandler { UseProxy = false }) { Timeout = Eventually.Patience };

    public int Id => _process.Id;

    /// <summary>Its standard output and error so far.</summary>
    public string Output => string.Join('\n', _output);

    /// <summary>Launches it and waits until it listens.</summary>
    public static async Task<ServiceProcess> StartAsync(string dataDirectory, params string[] settings)
    {
        var service = new ServiceProcess(dataDirectory, settings);
        await Task.WhenAny(service._listening.Task, service._process.WaitForExitAsync(), Task.Delay(Eventually.Patience));
        if (!service._listening.Task.IsCompleted)
        {
            await service.DisposeAsync();
            Assert.Fail($"The service did not start:\n{service.Output}");
        }

        service.Client.BaseAddress = await service._listening.Task;
        return service;
    }

    /// <summary>kill -9.</summary>
    public Task KillAsync()
    {
        _process.Kill();
        return WaitForExitAsync();
    }

    /// <summary>Sends SIGTERM, and gives the exit code.</summary>
    public async Task<int> TerminateAsync()
    {
        await SignalAsync("TERM");
        return await WaitForExitAsync();
    }

    public Task SignalAsync(string signal) => Command.RunAsync("sh", "-c", $"kill -{signal} {_process.Id}");

    public async Task<int> WaitForExitAsync()
    {
        await _process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        return _process.ExitCode;
    }

    public async ValueTask DisposeAsync()
    {
        await KillAsync();
        _process.Dispose();
        Client.Dispose();
    }

    [GeneratedRegex(@"Now listening on: \W*(http://[\w.]+:\d+)")]
    private static partial Regex ListeningLine();

    private void Record(object sender, DataReceivedEventArgs line)
    {
        if (line.Data is null)
        {
            return;
        }

        _output.Enqueue(line.Data);
        if (ListeningLine().Match(line.Data) is { Success: true } match)
        {
            _listening.TrySetResult(new Uri(match.Groups[1].Value));
        }
    }
}
