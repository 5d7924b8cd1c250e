using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>
/// An array that is lowered only if it is used, so that otherwise it counts against no limit and leaves a proof nothing to check.
/// Each use makes it anew, so it cannot be changed.
/// </summary>
internal sealed class DeferredArray(Func<NdArray> lower) : Value
{
    public override NdArray ToArray(GraphBuilder graph, TextSpan span)
    {
        var array = lower().Copy();
        array.Storage.IsReadOnly = true;
        return array;
    }

    public override Series ToSeries(GraphBuilder graph, TextSpan span) => ToArray(graph, span).ToSeries(graph, span);

    public override string ToString() => "a read-only array";
}
