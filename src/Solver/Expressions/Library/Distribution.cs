using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>A distribution of scipy.stats. Calling it freezes its parameters, which its methods then take after the point.</summary>
internal sealed class Distribution(string path, IReadOnlyList<Argument> frozen) : Callable
{
    public string Hint => "This distribution has "
        + string.Join(", ", Catalog.Instance.Paths.Where(IsOwn).Select(method => method[(path.Length + 1)..])) + ".";

    public Callable? Find(GraphBuilder graph, string name) => Catalog.Instance.Find($"{path}.{name}") is { } method
        ? new DerivedFunction(arguments => method.Invoke(graph, [.. arguments, .. frozen]))
        : null;

    public override Value Invoke(GraphBuilder graph, IReadOnlyList<Argument> arguments) => new Distribution(path, arguments);

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) =>
        throw graph.Error(span, $"{graph.Source.Quote(span)} is a distribution here. Call one of its methods.", Hint);

    public override string ToString() => "a distribution";

    private bool IsOwn(string method) => method.StartsWith(path + ".", StringComparison.Ordinal);
}
