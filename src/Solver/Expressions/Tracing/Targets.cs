using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Library;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Tracing;

/// <summary>Assigns to names, entries and lists of them.</summary>
internal static class Targets
{
    public static void Assign(FormulaTracer formulas, Formula target, Argument value)
    {
        switch (target)
        {
            case NameFormula name:
                formulas.Scope[name.Name] = value.Value;
                break;
            case GroupFormula group:
                Assign(formulas, group.Inner, value);
                break;
            case ListFormula list:
                Unpack(formulas, list.Items, value);
                break;
            case IndexFormula index:
                var (whole, subscripts) = formulas.TraceIndex(index);
                Indexing.Set(formulas.Graph, whole, subscripts, value);
                break;
        }
    }

    /// <summary>target += value. An array or a list is changed in place, so its other names see the change. A number is replaced.</summary>
    public static void Update(FormulaTracer formulas, Update update)
    {
        if (update.Target is not IndexFormula index)
        {
            Assign(formulas, update.Target, Updated(formulas, update, formulas.Trace(update.Target)));
            return;
        }

        var (whole, subscripts) = formulas.TraceIndex(index);
        var value = Updated(formulas, update, Indexing.Get(formulas.Graph, whole, subscripts), writes: whole.Value is Sequence or Mapping);
        Indexing.Set(formulas.Graph, whole, subscripts, value);
    }

    private static Argument Updated(FormulaTracer formulas, Update update, Value old, bool writes = true)
    {
        var graph = formulas.Graph;
        var symbol = update.Operator.Text;
        var left = new Argument(old, update.Target.Span);
        var right = formulas.TraceArgument(update.Value);
        graph.Focus(update.Span, symbol + "=", update.Operator.Span);
        switch (old)
        {
            case Sequence { IsTuple: false } when symbol == "+" && right.Value is Sequence:
                Catalog.Instance["list.extend"].Invoke(graph, [left, right]);
                return left;
            case Sequence { IsTuple: true } tuple when symbol == "+" && right.Value is Sequence more:
                graph.SpendSteps(tuple.Items.Count + more.Items.Count);
                return left with { Value = Sequence.Tuple(graph, tuple.Items.Concat(more.Items)) };
            case Sequence or SparseOperator or DeferredArray or FlatEntries:
                throw graph.Error($"'{symbol}=' cannot change {old}.", $"Write it out: y = y {symbol} ...");
            case MaskedArray when writes:
                left = left with { Value = old.ToArray(graph, left.Span) };
                break;
        }

        var result = Operators.Infix(graph, symbol, left, right);
        if (left.Value is NdArray { Rank: > 0 } array)
        {
            // Entries that were picked by an index are written back by it, so they need no write of their own.
            result = Operators.Overwrite(writes ? array : array.Copy(), result.ToArray(graph, update.Span));
        }

        return new Argument(result, update.Span);
    }

    private static void Unpack(FormulaTracer formulas, List<Formula> targets, Argument value)
    {
        var graph = formulas.Graph;
        var star = targets.FindIndex(target => target is StarredFormula);
        var series = value.Value is NdArray { Rank: 0 } ? null : value.Value.ToSeries(graph, value.Span);
        if (series is null || (star < 0 ? series.Count != targets.Count : series.Count < targets.Count - 1))
        {
            throw graph.Error(value.Span, $"{targets.Count} names cannot share {value.Value}.", "Give one name for each entry.");
        }

        var items = series.Items(graph, value.Span).ToList();
        if (star >= 0)
        {
            var after = targets.Count - 1 - star;
            items = [.. items[..star], new Sequence(graph, items[star..^after]), .. items[^after..]];
        }

        foreach (var (target, item) in targets.Zip(items))
        {
            Assign(formulas, target is StarredFormula starred ? starred.Inner : target, value with { Value = item });
        }
    }
}
