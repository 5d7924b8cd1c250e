namespace LpService.Solver.Expressions.Text;

/// <summary>Hints for what the language leaves to a map that runs on the user's side.</summary>
internal static class Unsupported
{
    public const string Missing = "The language does not have it. " + ClientMap;
    public const string Classes = "Keep values in a dict, a namedtuple or a SimpleNamespace, and write methods as functions. " + ClientMap;
    public const string While = "Loop a fixed number of times with for k in range(n), and leave early with break. " + ClientMap;
    public const string Complex = "Complex numbers are not supported: keep the real and imaginary parts apart. " + ClientMap;
    public const string Random = "Random numbers are not supported, since f must give the same value each time: pass them as a parameter. "
        + ClientMap;

    private const string ClientMap = "A client map or a callback can run any code.";
}
