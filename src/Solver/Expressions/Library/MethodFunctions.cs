using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>The methods of lists, and those of arrays that are not simply the function of the same name.</summary>
internal static class MethodFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("ndarray.reshape", "a *shape order?", call => Gathering(call, "reshape"));
        catalog.Add("ndarray.transpose", "a *axes", call => Gathering(call, "transpose"));
        catalog.Add("ndarray.max ndarray.min", "a axis? * keepdims? initial? where?", call => call.PassTo(catalog[$"a{call.Name}"]));
        catalog.Add("ndarray.copy", "a", call => call["a"].Copy().InRowMajorOrder());
        catalog.Add(
            "ndarray.astype", "a dtype * copy?", call => call.Flag("copy", true) ? call["a"].As(call.DataType ?? Kind.Real) : call["a"]);
        catalog.Add(
            "ndarray.item", "a", call => call["a"].Length == 1 ? call["a"].Shaped() : throw call.Error("a", "item needs one entry."));
        catalog.Add("ndarray.tolist", "a", call => ToList(call["a"].Copy(), call));
        catalog.Add("ndarray.fill", "a value", call => Overwrite(call, call.OfRank("value", 0, 0)));
        catalog.Add(
            "ndarray.sort", "a axis? kind?", call => Overwrite(call, call["a"].Scanned(ScanKind.Sort, call.Axis(call["a"].Rank, -1))));
        catalog.Add(
            "list.copy", "a", call => new Sequence(call.Graph, call.Items("a")) { WrittenAt = ((Sequence)call.Raw("a")).WrittenAt });
        catalog.Add("list.append", "a item", call => Change(call, items => items.Add(call.Raw("item"))));
        catalog.Add("list.extend", "a items", call => Change(call, items => items.AddRange(call.Items("items"))));
        catalog.Add("list.reverse", "a", call => Change(call, items => items.Reverse(0, call.Items("a").Count)));
        catalog.Add("list.insert", "a index item", call => Change(
            call, items => items.Insert(new SliceValue(null, call.Integer("index")).Of(call.Items("a").Count).Count, call.Raw("item"))));
    }

    /// <summary>a.reshape(2, 3) is reshape(a, (2, 3)).</summary>
    private static Value Gathering(Call call, string name)
    {
        List<Argument> arguments = [new(call.Raw("a"), call.SpanOf("a"))];
        if (call.HasRest)
        {
            var parts = call.Rest;
            arguments.Add(
                parts is [var only] ? only : parts[0] with { Value = Sequence.Tuple(call.Graph, parts.Select(part => part.Value)) });
        }

        arguments.AddRange(call.Keywords);
        return Catalog.Instance[name].Invoke(call.Graph, arguments);
    }

    private static Value ToList(NdArray a, Call call) => a.Rank == 0
        ? a
        : new Sequence(
            call.Graph, a.ToSeries(call.Graph, default).Items(call.Graph, call.SpanOf("a")).Select(row => ToList((NdArray)row, call)));

    private static Value Overwrite(Call call, NdArray entries)
    {
        if (call.Raw("a") is not (NdArray { Rank: > 0 } or MaskedArray))
        {
            throw call.Error("a", $".{call.Name} changes an array, not {call.Raw("a")}.", "Make it one with array(...).");
        }

        call["a"].Assign(entries);
        return Value.None;
    }

    private static Value Change(Call call, Action<List<Value>> change)
    {
        change(((Sequence)call.Raw("a")).Change());
        return Value.None;
    }
}
