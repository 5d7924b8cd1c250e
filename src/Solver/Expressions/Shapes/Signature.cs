using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Shapes;

/// <summary>What an expression takes, and whether it must give back the same shape.</summary>
internal sealed record Signature(ArrayShape Input, bool IsMap)
{
    public void Check(ExpressionGraph graph, ArrayShape result, TextSpan at)
    {
        var fitsLength = IsMap ? result.Length == Input.Length : result.Length > 0;
        if (fitsLength && (result.Rank < 2 || result.Length == 1))
        {
            return;
        }

        var reason = $"The result is {result}, but "
            + (IsMap ? $"f(x) must be {Input}, like x." : "features must be a vector with entries.");
        throw (result.Rank, graph.EntrywiseMatrixProduct) switch
        {
            (2, { } product) => graph.Error(product, reason, OperatorRules.ProductHint),
            (2, _) => graph.Error(
                at, reason, "Join vectors with concatenate((a, b)). A column needs to be a plain vector: [1, 2], not [[1], [2]]."),
            (0, _) => graph.Error(at, reason, $"List the entries as [a, b], or repeat one number as a * ones({Input.Length})."),
            _ => graph.Error(at, reason, IsMap ? "Check the dimension of the domain. A slice a:b stops before b." : null),
        };
    }
}
