using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>In the brackets of mgrid, ogrid, r_ and c_, a:b:step is arange(a, b, step), and a:b:5j is linspace(a, b, 5).</summary>
internal static class SliceRanges
{
    public static Value Trace(FormulaTracer formulas, SliceFormula slice)
    {
        var graph = formulas.Graph;
        var start = slice.Start is null ? new Argument(graph.Scalar(0), slice.Span) : formulas.TraceArgument(slice.Start);
        var stop = formulas.TraceArgument(slice.Stop ?? throw graph.Error(slice.Span, "This range has no end.", "Write start:stop."));
        var count = ImaginaryPart(slice.Step);
        var last = (count ?? slice.Step) is { } formula ? formulas.TraceArgument(formula) : new Argument(Value.None, slice.Span);
        graph.Focus(slice.Span, "a range");
        return Catalog.Instance[count is null ? "arange" : "linspace"].Invoke(graph, [start, stop, last]);
    }

    /// <summary>The n of nj, n * 1j or 1j * n, and otherwise null.</summary>
    private static Formula? ImaginaryPart(Formula? step) => step switch
    {
        ImaginaryFormula imaginary => imaginary.Factor,
        GroupFormula group => ImaginaryPart(group.Inner),
        ChainFormula { Links: [({ Text: "*" }, ImaginaryFormula { Factor.Value: 1 })] } product => product.First,
        ChainFormula { First: ImaginaryFormula { Factor.Value: 1 }, Links: [({ Text: "*" }, var factor)] } => factor,
        _ => null,
    };
}
