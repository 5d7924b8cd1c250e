using LpService.Solver.Expressions.Graph;
using static LpService.Solver.Expressions.Graph.ChainRules;
using static LpService.Solver.Expressions.Graph.Functions;

namespace LpService.Solver.Expressions.Tangents;

/// <summary>The changes of reductions, scans and interpolation. A maximum follows its first largest entry, as a policy would.</summary>
internal static class AxisRules
{
    public static Node? Differentiate(Reduce reduce, Node y, Node da)
    {
        var (a, axis) = (y.Inputs[0], reduce.Axis);
        return reduce.Kind switch
        {
            Reduction.Sum => Sum(da),
            Reduction.Product => ProductRule(a, da, Sum, factors => Reduced(Reduction.Product, factors)),
            Reduction.Max => Largest(a),
            Reduction.Min => Largest(-a),
            Reduction.LogSumExp => Sum(Scale.Of(Exp.Of(a - y.Viewed(axis.Spread)), da)),
            Reduction.Norm => Sum(Scale.Of(NormSlopes(), da)),
            _ => null,
        };

        Node Reduced(Reduction kind, Node values) => new(new Reduce(kind, axis), y.Length, [values]);

        Node Sum(Node values) => Reduced(Reduction.Sum, values);

        Node Largest(Node values) => Pick(da, (Reduced(Reduction.ArgMax, values) * axis.Inner) + LaneStarts(axis));

        Node NormSlopes()
        {
            var ratios = Scale.Of(a, (1 / y).Viewed(axis.Spread));
            return reduce.P == 2 ? ratios : Scale.Of(Sign.Of(a), Power.Of(Abs.Of(ratios), (Node)reduce.P - 1));
        }
    }

    public static Node? Differentiate(Scan scan, Node y, Node da)
    {
        var (a, axis) = (y.Inputs[0], scan.Axis);
        return scan.Kind switch
        {
            ScanKind.CumulativeSum => Sums(da),
            ScanKind.CumulativeProduct => ProductRule(a, da, Sums, factors => Scanned(ScanKind.CumulativeProduct, factors)),
            ScanKind.Sort => Pick(da, (Scanned(ScanKind.ArgSort, a) * axis.Inner) + LaneStarts(axis).Viewed(axis.Spread)),
            _ => null,
        };

        Node Scanned(ScanKind kind, Node values) => new(new Scan(kind, axis), y.Length, [values]);

        Node Sums(Node values) => Scanned(ScanKind.CumulativeSum, values);
    }

    /// <summary>With w the share of the way along a piece, dy = blend(dheights) + slope·(da − blend(dknots)).</summary>
    public static Node? Interpolation(Node y, Node? dKnots, Node? dHeights, Node? da)
    {
        var (knots, heights, a) = (y.Inputs[0], y.Inputs[1], y.Inputs[2]);
        if (knots.Length == 1)
        {
            return dHeights;
        }

        var passed = new Node(new SearchSorted(CountsEqual: true), a.Length, [knots, a]);
        var right = Minimum.Of(Maximum.Of(passed, 1), knots.Length - 1);
        var left = right - 1;
        var leftKnot = Pick(knots, left);
        var width = Pick(knots, right) - leftKnot;
        var share = (a - leftKnot) / width;
        var w = Minimum.Of(Maximum.Of(share, 0), 1);
        var isInside = LessOrEqual.Of(0, share) * LessOrEqual.Of(share, 1);
        var slope = Node.Where(isInside, (Pick(heights, right) - Pick(heights, left)) / width, 0);
        return Plus(Blend(dHeights), Scaled(slope, Minus(da, Blend(dKnots))));

        Node? Blend(Node? change) => change is null ? null : Scale.Of(1 - w, Pick(change, left)) + Scale.Of(w, Pick(change, right));
    }

    /// <summary>d∏a = ∏a·Σ da/a. With one zero factor only its own change counts, and with more, none does.</summary>
    private static Node ProductRule(Node a, Node da, Func<Node, Node> sum, Func<Node, Node> product)
    {
        var isZero = Equal.Of(a, 0);
        var zeros = sum(isZero);
        var others = Node.Where(isZero, 1, a);
        var withOneZero = Scale.Of(Equal.Of(zeros, 1), sum(Scale.Of(isZero, da)));
        return Scale.Of(product(others), Node.Where(Equal.Of(zeros, 0), sum(Scale.Of(1 / others, da)), withOneZero));
    }

    private static Node Pick(Node source, Node index) => new(new Gather(), index.Length, [source, index]);

    /// <summary>The position of the first entry of each lane.</summary>
    private static Node LaneStarts(Axis axis)
    {
        int[] shape = [axis.Outer, axis.Inner];
        var outer = new Node(new Iota(), axis.Outer, []) * (axis.Length * axis.Inner);
        return outer.Viewed(new Layout(0, shape, [1, 0])) + new Node(new Iota(), axis.Inner, []).Viewed(new Layout(0, shape, [0, 1]));
    }
}
