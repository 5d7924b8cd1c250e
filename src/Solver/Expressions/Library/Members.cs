using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>What follows a dot. An array has each function as a method, so a.f(b) is f(a, b).</summary>
internal static class Members
{
    public static Value Get(GraphBuilder graph, Argument target, string name, TextSpan at, bool isCalled)
    {
        var catalog = Catalog.Instance;
        var found = target.Value switch
        {
            Module module => module.Find(graph, name) ?? throw Unknown(graph, module, name, isCalled),
            Builtin { Name: "norm" } => catalog.Find($"scipy.stats.norm.{name}"),
            Builtin function => catalog.Find($"{function.Name}.{name}"),
            NamedTuple tuple => tuple.Find(graph, name),
            Distribution distribution => distribution.Find(graph, name),
            Mapping => Bound($"dict.{name}"),
            SparseOperator sparse => sparse.Attribute(name) ?? Bound($"sparse.{name}"),
            Sequence when Bound($"list.{name}") is { } method => method,
            Unusable unusable => throw unusable.Error(graph, target.Span),
            NdArray { Rank: > 0 } array when name == "flat" => new FlatEntries(array),
            MaskedArray when name == "size" => catalog["size"].Invoke(graph, [target]),
            _ => Attribute(graph, target, name) ?? Bound($"ndarray.{name}") ?? Bound(name),
        };
        return found ?? throw graph.Error(at, $"Unknown {(isCalled ? "function" : "attribute")} {Phrase.Quote(name)}.", Hint());

        Method? Bound(string path) => catalog.Find(path) is { } function ? new Method(function, target) : null;

        string Hint() => target.Value switch
        {
            SparseOperator => SparseOperator.Hint,
            Distribution distribution => name == "rvs" ? Unsupported.Random : distribution.Hint,
            Mapping => "Look a value up with square brackets. The methods are keys, values, items, get, update and copy.",
            NamedTuple tuple => $"It has {tuple}.",
            _ when isCalled => NameHints.For(name, isCalled, []),
            _ => "The attributes are .T, .shape, .size, .ndim, .flat and .dtype.",
        };
    }

    public static Sequence ShapeOf(GraphBuilder graph, IEnumerable<int> shape) =>
        Sequence.Tuple(graph, shape.Select(length => graph.Scalar(length)));

    private static Value? Attribute(GraphBuilder graph, Argument target, string name)
    {
        return name switch
        {
            "T" => Array().Transposed(),
            "mT" => Array().Rank > 1 ? Array().Swapped(Array().Rank - 2, Array().Rank - 1) : null,
            "real" => Array(),
            "A1" => Array().Reshaped([Array().Length], needsContiguous: true),
            "shape" => ShapeOf(graph, Array().Shape),
            "size" => graph.Scalar(Array().Length),
            "ndim" => graph.Scalar(Array().Rank),
            "dtype" => Catalog.Instance[DataTypes.Names[(int)Array().Kind].Split(' ')[0]],
            _ => null,
        };

        NdArray Array() => target.Value.ToArray(graph, target.Span);
    }

    private static ExpressionException Unknown(GraphBuilder graph, Module module, string name, bool isCalled)
    {
        var hint = module.Path switch
        {
            "random" or "numpy.random" => Unsupported.Random,
            "cmath" => Unsupported.Complex,
            "scipy.constants" => "Write out the number, or pass it as a parameter.",
            _ when module.IsOpen => NameHints.For(name, isCalled: true, []),
            _ => Unsupported.Missing,
        };
        return graph.Error($"Unknown {(isCalled ? "function" : "name")} {graph.Source.Quote(graph.Origin.Span)}.", hint);
    }
}

/// <summary>A few values with names, such as the eigenvalues and eigenvectors of eigh. It unpacks as a tuple does.</summary>
internal sealed class NamedTuple(params (string Name, Value Value)[] fields) : Value
{
    private const int MostListed = 12;

    public Value? Find(GraphBuilder graph, string name)
    {
        graph.SpendSteps(fields.Length / CopiesPerStep);
        return Array.Find(fields, field => field.Name == name).Value;
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => ToSeries(graph, span).ToArray(graph, span);

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => new(() => fields.Length, index => fields[index].Value);

    public override string ToString() =>
        $"the values {string.Join(", ", fields.Take(MostListed).Select(field => Phrase.Quote(field.Name)))}";
}
