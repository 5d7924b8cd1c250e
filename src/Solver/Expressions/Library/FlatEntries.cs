using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>a.flat: the entries row by row, whatever their order in memory. An index reads a copy, but assigns to the array.</summary>
internal sealed class FlatEntries(NdArray array) : Value
{
    public void Set(IReadOnlyList<Subscript> index, Argument value)
    {
        var entries = array.Flat();
        var hasRows = value.Value is NdArray { Rank: > 1 } or Sequence;
        var flattened = hasRows ? value.Value.ToArray(array.Graph, value.Span).Flat() : value.Value;
        Indexing.Set(array.Graph, new Argument(entries, value.Span), index, value with { Value = flattened });
        array.Assign(entries.Shaped(array.Shape));
    }

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => array.Flat();

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => new(() => array.Length, index => array.Flat().At(0, index));

    public override string ToString() => "the flat entries of an array";
}
