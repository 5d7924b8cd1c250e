using System.Runtime.CompilerServices;
using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>Unrolls a comprehension, in a scope of its own. A generator is unrolled at once too.</summary>
internal static class Comprehensions
{
    public static Value Trace(FormulaTracer outer, ComprehensionFormula comprehension)
    {
        var graph = outer.Graph;
        var formulas = new FormulaTracer(outer.Session, new Scope(outer.Scope));
        List<Value> items = [];
        Collect(0);
        return comprehension.IsGenerator
            ? new Series(() => items.Count, index => items[index]) { IsIterator = true }
            : new Sequence(graph, items);

        void Collect(int depth)
        {
            RuntimeHelpers.EnsureSufficientExecutionStack();
            if (depth == comprehension.Clauses.Count)
            {
                items.Add(formulas.Trace(comprehension.Item));
            }
            else if (comprehension.Clauses[depth] is { Target: { } target, Value: var series })
            {
                foreach (var item in formulas.Items(series))
                {
                    Targets.Assign(formulas, target, new Argument(item, series.Span));
                    Collect(depth + 1);
                }
            }
            else if (Holds(comprehension.Clauses[depth].Value))
            {
                Collect(depth + 1);
            }
        }

        bool Holds(Formula filter) => (graph.Constants.TryDecide(formulas.Condition(filter)) ?? throw graph.Error(
            filter.Span, "The length of this list depends on x.", "Keep every item, as in [a if condition else 0 for ...]."))[0] != 0;
    }
}
