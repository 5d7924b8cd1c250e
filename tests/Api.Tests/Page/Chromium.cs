using Microsoft.Playwright;

namespace LpService.Api.Tests.Page;

/// <summary>One headless Chromium for all the page's tests, started on first use. Playwright downloads no browser of its own.</summary>
public sealed class Chromium : IAsyncLifetime
{
    private const string Variable = "LPSERVICE_TEST_CHROMIUM";

    private static readonly string? Executable =
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } named ? named : FindOnPath();
    private static readonly string Missing = $"No Chromium or Chrome is on PATH, and {Variable} names none.";

    private IPlaywright? _playwright;
    private IBrowser? _browser;

    /// <summary>Why the tests that need it are skipped, or null if they run. In CI they always run, and so fail without it.</summary>
    public static string? SkipReason =>
        Executable is not null || Environment.GetEnvironmentVariable("CI")?.ToLowerInvariant() is "true" or "1" ? null : Missing;

    public async Task<IBrowser> StartAsync()
    {
        Assert.True(Executable is not null, Missing);
        _playwright ??= await Playwright.CreateAsync();
        return _browser ??= await _playwright.Chromium.LaunchAsync(new()
        {
            ExecutablePath = Executable,
            Args = ["--disable-background-networking", "--disable-component-update", "--disable-sync", "--disable-quic", "--disable-gpu"],
        });
    }

    public Task InitializeAsync() => Task.CompletedTask;

    public async Task DisposeAsync()
    {
        await (_browser?.DisposeAsync() ?? ValueTask.CompletedTask);
        _playwright?.Dispose();
    }

    private static string? FindOnPath() =>
        (from name in new[] { "chromium", "chromium-browser", "google-chrome" }
         from folder in Environment.GetEnvironmentVariable("PATH")?.Split(Path.PathSeparator) ?? []
         select Path.Combine(folder, name)).FirstOrDefault(File.Exists);
}

public sealed class BrowserFactAttribute : FactAttribute
{
    public BrowserFactAttribute() => Skip = Chromium.SkipReason;
}

public sealed class BrowserTheoryAttribute : TheoryAttribute
{
    public BrowserTheoryAttribute() => Skip = Chromium.SkipReason;
}

/// <summary>Makes the page's tests share the browser, one test at a time.</summary>
[CollectionDefinition(nameof(SharedBrowser))]
public sealed class SharedBrowser : ICollectionFixture<Chromium>;
