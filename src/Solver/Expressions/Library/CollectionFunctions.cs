using LpService.Solver.Expressions.Arrays;

namespace LpService.Solver.Expressions.Library;

/// <summary>Dictionaries and records, in which programs keep their parameters.</summary>
internal static class CollectionFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("python.dict", "items? **", call => Updated(new Mapping(call.Graph), call));
        catalog.Add("dict.update", "self items? **", call =>
        {
            Updated(Self(call), call);
            return Value.None;
        });
        catalog.Add("dict.copy", "self", call => new Mapping(call.Graph).Update(Self(call), call.SpanOf("self")));
        catalog.Add("dict.keys", "self", call => call.SeriesOf("self"));
        catalog.Add("dict.values", "self", call => Self(call).Values());
        catalog.Add("dict.items", "self", call => Self(call).Pairs());
        catalog.Add("dict.get", "self key default?", call =>
            Self(call).Find(call.Raw("key"), call.SpanOf("key")) ?? (call.Has("default") ? call.Raw("default") : Value.None));
        catalog.Add("types.SimpleNamespace", "**", call => new NamedTuple([.. call.Keywords.Select(each => (each.Keyword!, each.Value))]));
        catalog.Add("collections.namedtuple", "typename field_names", RecordType);
    }

    /// <summary>Adds those of the arguments that have a keyword.</summary>
    public static Mapping WithKeywords(Mapping mapping, IEnumerable<Argument> arguments)
    {
        foreach (var (value, span, keyword) in arguments.Where(argument => argument.Keyword is not null))
        {
            mapping.Set(new TextValue(keyword!), value, span);
        }

        return mapping;
    }

    /// <summary>The arguments that **options stands for.</summary>
    public static IEnumerable<Argument> AsKeywords(GraphBuilder graph, Argument options)
    {
        var pairs = (options.Value as Mapping)?.Pairs() ?? throw Refusal();
        return pairs.Items(graph, options.Span).Select(pair =>
            pair is Sequence { Items: [TextValue key, var value] } ? new Argument(value, options.Span, key.Text) : throw Refusal());

        ExpressionException Refusal() => graph.Error(options.Span, "** needs a dictionary whose keys are names in quotes.");
    }

    private static Mapping Self(Call call) => call.Raw("self") as Mapping ?? throw call.Error("self", $"{call.Name} needs a dictionary.");

    private static Mapping Updated(Mapping mapping, Call call) =>
        WithKeywords(call.Has("items") ? mapping.Update(call.Raw("items"), call.SpanOf("items")) : mapping, call.Keywords);

    private static DerivedFunction RecordType(Call call)
    {
        var graph = call.Graph;
        var given = call.Raw("field_names") as TextValue;
        graph.SpendSteps(given?.Text.Length ?? 0);
        var names = given?.Text.Split([' ', ',', '\n', '\r', '\t'], StringSplitOptions.RemoveEmptyEntries)
            ?? [.. call.Items("field_names").Select(NameOf)];
        return new DerivedFunction(arguments =>
        {
            var named = arguments.Select((argument, i) => argument with { Keyword = argument.Keyword ?? names.ElementAtOrDefault(i) });
            var fields = WithKeywords(new Mapping(graph), named);
            return arguments.Count == names.Length
                ? new NamedTuple([.. names.Select(name => (name, fields.Find(new TextValue(name), graph.Origin.Span) ?? throw Misfit()))])
                : throw Misfit();
        });

        string NameOf(Value field) => (field as TextValue)?.Text ?? throw call.Error("field_names", "A field needs a name in quotes.");

        ExpressionException Misfit() => graph.Error($"This record needs one value for each of its {names.Length} fields.");
    }
}
