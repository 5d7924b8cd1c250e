using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Problems;

namespace LpService.Solver.Proofs.Local;

/// <summary>Says why a test failed. Nothing here affects what is proved.</summary>
internal static class Diagnosis
{
    /// <summary>On a box no wider than the first, only a kink makes a slope vary by the second share of the largest in its row.</summary>
    private const double WidestBox = 1e-7, WidthOfKink = 1e-2;

    /// <summary>Why nothing may be proved of a formula, or null if something may.</summary>
    public static Obstacle? OfFormula(IntervalFormula formula) => formula switch
    {
        { WithoutRule: { } node } => At(ObstacleKind.NoRule, node, formula),
        { Undecided: { } node } => At(ObstacleKind.RoundedConstant, node, formula),
        _ => null,
    };

    public static Obstacle OfUndefined(BoxRanges ranges)
    {
        var step = ranges.FindUndefined();
        return At(step.Node.Operation is ScatterInto ? ObstacleKind.Jump : ObstacleKind.Undefined, step.Node, ranges.Formula);
    }

    /// <summary>For a Jacobian that is not proved to be regular.</summary>
    public static Obstacle OfJacobian(IntervalJacobian jacobian, BoxRanges ranges)
    {
        if (jacobian is { IsBounded: false, Steep: { } step })
        {
            return At(step.IsDiscontinuous ? ObstacleKind.Jump : ObstacleKind.Steep, step.Node, ranges.Formula);
        }

        var isSmall = ranges.Box.All(static side => side.Width <= WidestBox * Math.Max(1, side.Magnitude));
        var hasKink = isSmall && Array.Exists(ranges.Formula.Steps, static step => step.MayHaveKinks) && Array.Exists(jacobian.Rows, row =>
        {
            var entries = Enumerable.Range(0, row.Count).Select(row.Entry).DefaultIfEmpty().ToList();
            return entries.Max(entry => entry.Width) > WidthOfKink * Math.Max(WidthOfKink, entries.Max(entry => entry.Magnitude));
        });
        return new(hasKink ? ObstacleKind.Kink : ObstacleKind.Singular);
    }

    private static Obstacle At(ObstacleKind kind, Node node, IntervalFormula formula)
    {
        if (node.Origin is not { Span: var span })
        {
            return new(kind);
        }

        var (line, column) = formula.Graph.Source.Locate(span.Start);
        return new(kind, $"{formula.Graph.Source.Quote(span)} at line {line}, column {column}");
    }
}
