using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// Identities of exact arithmetic that suit intervals. Most name a quantity fewer times: intervals take each mention as independent, so
/// these forms have much narrower ranges and slopes.
/// </summary>
internal static class Rewriting
{
    private const int DeepestSum = 8;

    private static readonly Entrywise Logistic =
        new("logistic", EntrywiseKernel.Of(static a => 1 / (1 + Math.Exp(-a))), null, IntervalRules.Logistic);

    private static readonly Entrywise FirstIfLarger =
        new("where", EntrywiseKernel.Of(static (a, b) => a > b ? a : b), null, IntervalRules.FirstIfLarger);

    private static readonly Entrywise FirstIfSmaller =
        new("where", EntrywiseKernel.Of(static (a, b) => a < b ? a : b), null, IntervalRules.FirstIfSmaller);

    private static readonly Entrywise Provided = new("provided", EntrywiseKernel.Of(static (a, _) => a), null, IntervalRules.Provided);

    /// <summary>f(x) − x. If f is a sum with x among its terms, it is the sum of the others.</summary>
    public static Node Residual(Node result, Node point) => WithoutPoint(result, point, DeepestSum) ?? result - point;

    /// <summary>The same formula, with each node that has a better form in that form.</summary>
    public static Node Rewritten(Node result)
    {
        Dictionary<Node, Node> replaced = [];
        foreach (var node in Node.InOrder([result]))
        {
            var rebuilt = replaced.Count > 0 && node.Inputs.Any(replaced.ContainsKey)
                ? new Node(node.Operation, node.Length, [.. node.Inputs.Select(Latest)], node.Origin)
                : node;
            if ((BetterForm(rebuilt) ?? rebuilt) is var replacement && replacement != node)
            {
                replaced[node] = replacement;
            }
        }

        return Latest(result);

        Node Latest(Node node) => replaced.GetValueOrDefault(node, node);
    }

    private static bool Is(Node node, Entrywise function) => ReferenceEquals(node.Operation, function);

    private static Node? BetterForm(Node node) => node switch
    {
        { Operation: Factorize { Kind: Factorization.PseudoInverse } factorize } => ByNormalEquations(node, factorize),
        { Stage: Stage.Constant } => null,
        { Operation: Choose } => AsExtreme(node),
        { Inputs: [var a, var b] } when a == b && Is(node, Functions.Multiply) => Like(node, Functions.Square, a),
        _ => AsLogistic(node),
    };

    private static Node Like(Node node, Operation operation, params ReadOnlySpan<Node> inputs) =>
        new(operation, node.Length, [.. inputs], node.Origin);

    // A choice of one of the two values that its condition compares has a kink, where any other choice may jump.
    private static Node? AsExtreme(Node choice)
    {
        var (condition, whenTrue, whenFalse) = (choice.Inputs[0], choice.Inputs[1], choice.Inputs[2]);
        if (!Is(condition, Functions.Less) && !Is(condition, Functions.LessOrEqual))
        {
            return null;
        }

        var (smaller, larger) = (condition.Inputs[0], condition.Inputs[1]);
        if (whenTrue == larger && whenFalse == smaller)
        {
            return Like(choice, FirstIfLarger, whenTrue, whenFalse);
        }

        return whenTrue == smaller && whenFalse == larger ? Like(choice, FirstIfSmaller, whenTrue, whenFalse) : null;
    }

    // A⁺ = (AᵀA)⁻¹Aᵀ if no singular value is cut off. In Frobenius norms, the largest is at most ‖A‖‖A⁺‖ times the least.
    private static Node ByNormalEquations(Node node, Factorize factorize)
    {
        var (_, batch, rows, columns, cutoff) = factorize;
        var matrix = node.Inputs[0];
        var transpose = matrix.Viewed(new Layout(0, [batch, columns, rows], [rows * columns, 1, columns]));
        var gram = new Node(new MatrixProduct(batch, columns, rows, columns), batch * columns * columns, [transpose, matrix], node.Origin);
        var inverse = Like(node, new Solve(batch, columns, rows), gram, transpose);
        return Like(node, Provided, inverse, Functions.Less.Of(cutoff * FrobeniusNorm(matrix) * FrobeniusNorm(inverse), 1));

        static Node FrobeniusNorm(Node a) =>
            Functions.Sqrt.Of(new Node(new Reduce(Reduction.Sum, new Axis(1, a.Length, 1)), 1, [Functions.Square.Of(a)]));
    }

    // n/(1 + exp(u)), of which logit choice is made.
    private static Node? AsLogistic(Node node)
    {
        if (!Is(node, Functions.Divide) || node.Inputs is not [var numerator, { Stage: Stage.Point } sum] || !Is(sum, Functions.Add))
        {
            return null;
        }

        var (one, power) = sum.Inputs[0].Number == 1 ? (sum.Inputs[0], sum.Inputs[1]) : (sum.Inputs[1], sum.Inputs[0]);
        if (one.Number != 1 || !Is(power, Functions.Exp))
        {
            return null;
        }

        // exp(u)/(1 + exp(u)) is undefined where u is +∞, and the last term keeps it so.
        var u = power.Inputs[0];
        return numerator == power ? Logistic.Of(u) + (0 * Functions.Maximum.Of(u, 0)) : numerator * Logistic.Of(-u);
    }

    private static Node? WithoutPoint(Node node, Node point, int depth)
    {
        var isSum = Is(node, Functions.Add);
        if (depth == 0 || node.Length != point.Length || !(isSum || Is(node, Functions.Subtract)))
        {
            return null;
        }

        var (left, right) = (node.Inputs[0], node.Inputs[1]);
        if (left == point)
        {
            return Spread(isSum ? right : -right);
        }

        if (isSum && right == point)
        {
            return Spread(left);
        }

        return WithoutPoint(left, point, depth - 1) is { } rest ? ((Entrywise)node.Operation).Of(rest, right) : null;

        Node Spread(Node terms) => terms.Length == point.Length ? terms : terms.Viewed(Layout.Run(0, point.Length, 0));
    }
}
