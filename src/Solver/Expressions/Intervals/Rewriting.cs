using LpService.Solver.Expressions.Graph;
using LpService.Solver.Numerics.Dense;
using LpService.Solver.Numerics.Intervals;

namespace LpService.Solver.Expressions.Intervals;

/// <summary>
/// Identities of exact arithmetic that name a quantity fewer times. Intervals take each mention as independent, so these forms have much
/// narrower ranges and slopes.
/// </summary>
internal static class Rewriting
{
    private const int DeepestSum = 8;

    private static readonly Entrywise Logistic =
        new("logistic", EntrywiseKernel.Of(static a => 1 / (1 + Math.Exp(-a))), null, IntervalRules.Logistic);

    /// <summary>f(x) − x. If f is a sum with x among its terms, it is the sum of the others.</summary>
    public static Node Residual(Node result, Node point) => WithoutPoint(result, point, DeepestSum) ?? result - point;

    /// <summary>The same formula, with each n/(1 + exp(u)) as a logistic function. Logit choice is made of these.</summary>
    public static Node WithLogistics(Node result)
    {
        Dictionary<Node, Node> replaced = [];
        foreach (var node in Node.InOrder([result], static node => node.Stage == Stage.Constant))
        {
            var rebuilt = replaced.Count > 0 && node.Inputs.Any(replaced.ContainsKey)
                ? new Node(node.Operation, node.Length, [.. node.Inputs.Select(Latest)], node.Origin)
                : node;
            if ((AsLogistic(rebuilt) ?? rebuilt) is var replacement && replacement != node)
            {
                replaced[node] = replacement;
            }
        }

        return Latest(result);

        Node Latest(Node node) => replaced.GetValueOrDefault(node, node);
    }

    private static bool Is(Node node, Entrywise function) => ReferenceEquals(node.Operation, function);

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
