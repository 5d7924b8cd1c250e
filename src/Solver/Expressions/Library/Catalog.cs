using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>
/// The functions of the language by name. NumPy's and SciPy's share one list, since their prefixes are optional. A name with a dot
/// is reached only by that path: "math.floor", or "python.sum" for the sum that has no prefix.
/// </summary>
internal sealed class Catalog
{
    private readonly Dictionary<string, Builtin> _functions = [];
    private readonly HashSet<string> _prefixes = [];

    private Catalog()
    {
        EntrywiseFunctions.AddTo(this);
        SciPyFunctions.AddTo(this);
        MakingFunctions.AddTo(this);
        RangeFunctions.AddTo(this);
        ShapeFunctions.AddTo(this);
        JoiningFunctions.AddTo(this);
        IndexFunctions.AddTo(this);
        ReducingFunctions.AddTo(this);
        SeriesFunctions.AddTo(this);
        ProductFunctions.AddTo(this);
        LinearAlgebraFunctions.AddTo(this);
        SparseFunctions.AddTo(this);
        PythonFunctions.AddTo(this);
        MethodFunctions.AddTo(this);
        CollectionFunctions.AddTo(this);
        FunctionalTools.AddTo(this);
        Distributions.AddTo(this);
        CovarianceFunctions.AddTo(this);
        CalculusFunctions.AddTo(this);
        PolynomialFunctions.AddTo(this);
        SpecialMatrices.AddTo(this);
        SciPyLinearAlgebra.AddTo(this);
    }

    public static Catalog Instance { get; } = new();

    public IEnumerable<string> Paths => _functions.Keys;

    /// <summary>The names that need no prefix.</summary>
    public IEnumerable<string> PlainNames => Paths.Select(path => path.Replace("python.", "", StringComparison.Ordinal))
        .Where(name => !name.Contains('.', StringComparison.Ordinal)).Distinct();

    public Builtin this[string path] => _functions[path];

    public Builtin? Find(string path) => _functions.GetValueOrDefault(path);

    /// <summary>Whether some function lies under this path, as leggauss does under numpy.polynomial.</summary>
    public bool HasPrefix(string path) => _prefixes.Contains(path);

    /// <summary>Adds a function under each of some paths, which have spaces between them.</summary>
    public void Add(string paths, string signature, Func<Call, Value> rule, string? example = null, bool isEntrywise = false)
    {
        foreach (var path in paths.Split(' '))
        {
            var name = path[(path.LastIndexOf('.') + 1)..];
            _functions.Add(path, new Builtin(name, signature, rule) { Example = example, IsEntrywise = isEntrywise });
            for (var dot = path.LastIndexOf('.'); dot > 0; dot = path.LastIndexOf('.', dot - 1))
            {
                _prefixes.Add(path[..dot]);
            }
        }
    }

    public void AddUnary(string paths, Func<NdArray, NdArray> rule) => Add(paths, "a", call => rule(call["a"]), isEntrywise: true);

    public void AddBinary(string paths, Func<NdArray, NdArray, NdArray> rule) =>
        Add(paths, "a b", call => rule(call["a"], call["b"]), isEntrywise: true);
}
