using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>
/// "a if c else b", "and" and "or". On one condition they are Python's, and a constant one leaves the other side uncompiled.
/// On arrays of conditions they work entry by entry.
/// </summary>
internal static class Conditionals
{
    // Making an error reads the text, and may compare every name in it.
    private const int StepsPerError = 1000, CharactersPerStep = 10;

    public static Value Trace(FormulaTracer formulas, ConditionalFormula conditional)
    {
        var graph = formulas.Graph;
        var condition = formulas.TraceArgument(conditional.Condition);
        if (!IsSingle(graph, condition.Value))
        {
            var (a, b) = (formulas.TraceArgument(conditional.WhenTrue), formulas.TraceArgument(conditional.WhenFalse));
            graph.Focus(conditional.Span, "where");
            return ArrayOf(condition).Where(ArrayOf(a), ArrayOf(b));
        }

        return Choose(
            formulas, conditional.Span, condition, () =>
                formulas.TraceArgument(conditional.WhenTrue), () => formulas.TraceArgument(conditional.WhenFalse));

        NdArray ArrayOf(Argument argument) => argument.Value.ToArray(graph, argument.Span);
    }

    public static Value TraceLogical(FormulaTracer formulas, Argument left, Token symbol, Formula right)
    {
        var span = left.Span.Through(right.Span);
        if (!IsSingle(formulas.Graph, left.Value))
        {
            var other = formulas.TraceArgument(right);
            formulas.Graph.Focus(span, symbol.Text, symbol.Span);
            return Operators.Infix(formulas.Graph, symbol.Text, left, other);
        }

        return symbol.Text == "and"
            ? Choose(formulas, span, left, () => formulas.TraceArgument(right), () => left)
            : Choose(formulas, span, left, () => left, () => formulas.TraceArgument(right));
    }

    private static bool IsSingle(GraphBuilder graph, Value condition) =>
        condition is not (NdArray { Length: not 1 } or MaskedArray) && (graph.IsPython || condition is not Sequence { IsWrittenOut: true });

    private static Value Choose(FormulaTracer formulas, TextSpan span, Argument test, Func<Argument> whenTrue, Func<Argument> whenFalse)
    {
        var graph = formulas.Graph;
        graph.Focus(span, "where");
        var condition = PythonOperators.Truth(graph, test);
        Argument a = default, b = default;
        if (graph.Constants.TryDecide(condition.Node) is [var known])
        {
            var chosen = known != 0 ? whenTrue() : whenFalse();
            return formulas.Session.Script.IsProgram ? chosen.Value : Widened(graph, test, chosen, known != 0 ? whenFalse : whenTrue);
        }

        Merging.Both(graph, condition.Node, () => a = whenTrue(), () => b = whenFalse());
        graph.Focus(span, "where");
        var merged = Merging.Merge(graph, condition.Node, a.Value, b.Value);
        var needsStretching = !formulas.Session.Script.IsProgram && (merged is Unusable || test.Value is NdArray { Rank: > 0 });
        return needsStretching && IsArray(a.Value) && IsArray(b.Value)
            ? (test.Value as NdArray ?? condition).Where(a.Value.ToArray(graph, a.Span), b.Value.ToArray(graph, b.Span))
            : merged;
    }

    private static bool IsArray(Value value) => value is NdArray or Sequence;

    /// <summary>
    /// In a plain formula the conditional is where(c, a, b), so the side that is not taken still stretches the one that is.
    /// </summary>
    private static Value Widened(GraphBuilder graph, Argument test, Argument chosen, Func<Argument> traceOther)
    {
        try
        {
            var other = traceOther();
            if (!IsArray(chosen.Value) || !IsArray(other.Value) || test.Value is not NdArray condition)
            {
                return chosen.Value;
            }

            var array = chosen.Value.ToArray(graph, chosen.Span);
            var shape = Shapes.Broadcast(array.Shape, other.Value.ToArray(graph, other.Span).Shape) is { } both
                ? Shapes.Broadcast(both, condition.Shape)
                : null;
            return shape is null || Shapes.AreEqual(shape, array.Shape) ? chosen.Value : array.Filling(shape);
        }
        catch (ExpressionException error) when (error.Limit is null)
        {
            graph.SpendSteps(StepsPerError + (graph.Source.Text.Length / CharactersPerStep));
            return chosen.Value;
        }
    }
}
