using System.Diagnostics;

namespace LpService.Api.Tests.Hosting;

public static class Command
{
    /// <summary>Runs a program to its end, and fails the test with its output unless it succeeds.</summary>
    public static async Task RunAsync(params string[] command)
    {
        using var process = Process.Start(new ProcessStartInfo(command[0], command[1..])
        {
            RedirectStandardOutput = true,
            RedirectStandardError = true,
            WorkingDirectory = Path.GetTempPath(),
        })!;
        var output = Task.WhenAll(process.StandardOutput.ReadToEndAsync(), process.StandardError.ReadToEndAsync());
        await process.WaitForExitAsync().WaitAsync(Eventually.Patience);
        if (process.ExitCode != 0)
        {
            Assert.Fail($"{string.Join(' ', command)} exited with {process.ExitCode}:\n{string.Concat(await output)}");
        }
    }
}
