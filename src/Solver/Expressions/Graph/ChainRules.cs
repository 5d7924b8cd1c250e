namespace LpService.Solver.Expressions.Graph;

/// <summary>The parts that rules of differentiation are made of. A null change is 0.</summary>
internal static class ChainRules
{
    /// <summary>The rule of y = f(a), from its slope in terms of a and y.</summary>
    public static ChainRule Slope(Func<Node, Node, Node> slope) => (y, da, _) => Scaled(slope(y.Inputs[0], y), da)!;

    /// <summary>The rule of y = f(a, b), from its two slopes in terms of a, b and y.</summary>
    public static ChainRule Slopes(Func<Node, Node, Node, Node> byA, Func<Node, Node, Node, Node> byB) => (y, da, db) => Plus(
        da is null ? null : Scaled(byA(y.Inputs[0], y.Inputs[1], y), da),
        db is null ? null : Scaled(byB(y.Inputs[0], y.Inputs[1], y), db))!;

    /// <summary>The rule of a function that is a wherever a condition holds, and b elsewhere.</summary>
    public static ChainRule ActiveBranch(Func<Node, Node, Node> takesA) =>
        (y, da, db) => Node.Where(takesA(y.Inputs[0], y.Inputs[1]), da ?? 0, db ?? 0);

    public static Node? Scaled(Node slope, Node? change) =>
        change is null || slope.Number == 1 ? change : Functions.Scale.Of(slope, change);

    public static Node? Plus(Node? a, Node? b) => a is null || b is null ? a ?? b : a + b;

    public static Node? Minus(Node? a, Node? b)
    {
        if (b is null)
        {
            return a;
        }

        return a is null ? -b : a - b;
    }
}
