using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>A prefix such as np or scipy.stats. It is only a path into the catalog: importing loads nothing.</summary>
internal sealed class Module(string path) : Value
{
    public string Path => path;

    /// <summary>Whether it has all the functions that need no prefix.</summary>
    public bool IsOpen => path is "numpy" or "math" or "scipy" or "scipy.special" or "numpy.linalg" or "scipy.linalg";

    /// <summary>The module that an import names, or null if the language has none of it.</summary>
    public static Module? Imported(string path) => path.Split('.') switch
    {
        ["numpy" or "math" or "scipy" or "random" or "cmath", ..] => new Module(path),
        ["itertools" or "functools" or "collections" or "types" or "numba"] => new Module(path),
        _ => null,
    };

    /// <summary>What a name means when the user has not defined or imported it.</summary>
    public static Value? Unprefixed(GraphBuilder graph, string name) => name switch
    {
        "None" => None,
        "..." or "Ellipsis" => Ellipsis,
        "True" or "False" => graph.Truth(name == "True"),
        "__name__" => new TextValue("expression"),
        "np" => new Module("numpy"),
        "numpy" or "math" or "scipy" => new Module(name),
        "special" or "stats" or "sparse" => new Module($"scipy.{name}"),
        "linalg" => new Module("numpy.linalg"),
        _ => Catalog.Instance.Find($"python.{name}") ?? Common(graph, name),
    };

    public Value? Find(GraphBuilder graph, string name)
    {
        var inner = $"{path}.{name}";
        if (Catalog.Instance.Find(inner) is { } own)
        {
            return own;
        }

        return (IsOpen, name) switch
        {
            _ when path == "scipy.stats" && Catalog.Instance.HasPrefix(inner) => new Distribution(inner, []),
            _ when path == "scipy.constants" => PhysicalConstants.Find(graph, name),
            _ when inner is "numpy.random" or "scipy.sparse.linalg" or "scipy.constants" => new Module(inner),
            _ when Catalog.Instance.HasPrefix(inner) => new Module(inner),
            (true, "linalg") => new Module(path == "scipy" ? inner : "numpy.linalg"),
            (true, "np" or "numpy" or "math" or "scipy" or "special" or "stats" or "sparse") => Unprefixed(graph, name),
            (true, _) => Common(graph, name),
            _ => null,
        };
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, $"{graph.Source.Quote(span)} is a module here.", "Pass a parameter of that name, or assign it first.");

    public override string ToString() => "a module";

    private static Value? Common(GraphBuilder graph, string name) => name switch
    {
        "pi" or "π" => graph.Scalar(Math.PI),
        "e" => graph.Scalar(Math.E),
        "euler_gamma" => graph.Scalar(MathNet.Numerics.Constants.EulerMascheroni),
        "inf" or "Inf" or "infty" => graph.Scalar(double.PositiveInfinity),
        "NINF" => graph.Scalar(double.NegativeInfinity),
        "nan" or "NaN" => graph.Scalar(double.NaN),
        "newaxis" => None,
        "r_" or "c_" => new Joiner(name == "c_"),
        "mgrid" or "ogrid" => new GridMaker(isOpen: name == "ogrid"),
        _ => Catalog.Instance.Find(name),
    };
}

/// <summary>numpy.r_ or numpy.c_, which join what is in their square brackets.</summary>
internal sealed class Joiner(bool makesColumns) : Value
{
    public Builtin Function => Catalog.Instance[makesColumns ? "column_stack" : "concatenate"];

    public override string ToString() => makesColumns ? "c_" : "r_";
}
