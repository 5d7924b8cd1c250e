using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Library;

/// <summary>The functions that give one number for all the entries, or for those along some axes.</summary>
internal static class ReducingFunctions
{
    private const string Usual = "a axis? * keepdims?";
    private const string Selective = Usual + " where?";

    private delegate NdArray Rule(NdArray a, int[] axes, Call call);

    public static void AddTo(Catalog catalog)
    {
        Add("sum math.fsum", Selective + " initial?", (a, axes, call) => Folded(a, axes, call, Reduction.Sum), allowsEmpty: true);
        Add("prod", Selective + " initial?", (a, axes, call) => Folded(a, axes, call, Reduction.Product), allowsEmpty: true);
        Add("count_nonzero", Usual, (a, axes, _) => a.As(Kind.Boolean).Sum(axes), allowsEmpty: true);
        Add("any", Usual, (a, axes, _) => a.As(Kind.Boolean).Reduced(Reduction.Max, axes), allowsEmpty: true);
        Add("all", Usual, (a, axes, _) => a.As(Kind.Boolean).Not().Reduced(Reduction.Max, axes).Not(), allowsEmpty: true);
        Add("nansum", Usual, (a, axes, _) => IsNumber(a).Where(a, a.Graph.Scalar(0)).Sum(axes), allowsEmpty: true);
        Add("nanmean", Usual, (a, axes, _) => MeanWhere(IsNumber(a), a, axes));
        Add("nanmax", Usual, (a, axes, _) => LargestNumber(a, axes));
        Add("nanmin", Usual, (a, axes, _) => -LargestNumber(-a, axes));
        Add("norm", "v|x|a p|ord? axis? keepdims?", Norm, allowsEmpty: true);
        Add("max amax", Selective + " initial?", (a, axes, call) => Extreme(a, axes, call, Reduction.Max));
        Add("min amin", Selective + " initial?", (a, axes, call) => Extreme(a, axes, call, Reduction.Min));
        Add("ptp", Usual, (a, axes, _) => a.Reduced(Reduction.Max, axes) - a.Reduced(Reduction.Min, axes));
        Add("argmax", Usual, (a, axes, _) => a.Reduced(Reduction.ArgMax, axes));
        Add("argmin", Usual, (a, axes, _) => (-a).Reduced(Reduction.ArgMax, axes));
        Add("mean", Selective, (a, axes, call) => call.Has("where") ? MeanWhere(call["where"], a, axes) : a.Sum(axes) / Count(a, axes));
        Add("var", Usual + " ddof?", Variance);
        Add("std", Usual + " ddof?", (a, axes, call) => Variance(a, axes, call).Map(Functions.Sqrt));
        catalog.Add("average", "a axis? weights? returned? * keepdims?", Average);
        Add("median", Usual, (a, axes, _) => Quantile(a, axes, a.Graph.Scalar(0.5)));
        catalog.Add("quantile", "a q axis? * keepdims?", call => Quantiles(call, call.OfRank("q", 0, 1)));
        catalog.Add("percentile", "a q axis? * keepdims?", call => Quantiles(call, call.OfRank("q", 0, 1) / 100));
        Add("logsumexp", "a axis? b? keepdims?", LogSumExp);
        catalog.Add("softmax", "a|x axis?", call => Shares(call, (shifted, axes) => Normalized(shifted.Map(Functions.Exp), axes)));
        catalog.Add(
            "log_softmax", "a|x axis?", call => Shares(call, (shifted, axes) => shifted - Kept(shifted, Reduction.LogSumExp, axes)));
        (string Operator, string Total)[] totals =
        [
            ("add", "sum"), ("multiply", "prod"), ("maximum", "amax"), ("minimum", "amin"), ("logaddexp", "logsumexp"),
            ("logical_and", "all"), ("logical_or", "any"),
        ];
        foreach (var (name, total) in totals)
        {
            catalog.Add($"{name}.reduce", Usual, call => call.IsGiven("axis") ? call.PassTo(catalog[total]) : AlongFirstAxis(call, total));
        }

        void Add(string paths, string signature, Rule rule, bool allowsEmpty = false) =>
            catalog.Add(paths, signature, call => Reduce(call, signature[..1], rule, allowsEmpty));
    }

    private static NdArray Reduce(Call call, string slot, Rule rule, bool allowsEmpty)
    {
        var a = call[slot];
        var axes = call.Axes(a.Rank);
        if (!allowsEmpty && Count(a, axes) == 0)
        {
            throw call.Error(slot, $"{call.Name} needs at least one entry.", "A slice a:b stops before b.");
        }

        var result = rule(a, axes, call);
        return call.Flag("keepdims") ? result.KeepingAxes(a, axes) : result;
    }

    private static Value AlongFirstAxis(Call call, string total) => Catalog.Instance[total].Invoke(
        call.Graph,
        [
            new Argument(call["a"], call.SpanOf("a")),
            new Argument(call.Graph.Scalar(0), call.SpanOf("a"), "axis"),
            new Argument(call.Graph.Truth(call.Flag("keepdims")), call.SpanOf("a"), "keepdims"),
        ]);

    /// <summary>A sum, a product or an extreme, of the initial value and the entries that where= picks.</summary>
    private static NdArray Folded(NdArray a, int[] axes, Call call, Reduction reduction)
    {
        if (call.Has("where"))
        {
            var neutral = reduction switch
            {
                Reduction.Sum => a.Graph.Scalar(0),
                Reduction.Product => a.Graph.Scalar(1),
                _ when call.Has("initial") => call.OfRank("initial", 0, 0).As(a.Kind),
                _ => throw call.Error("where", $"{call.Name} has no value where no entry is picked.", "Give one as initial=."),
            };
            a = call["where"].BroadcastTo(a.Shape).Where(a, neutral);
        }

        var total = a.Reduced(reduction, axes);
        if (!call.Has("initial"))
        {
            return total;
        }

        var initial = call.OfRank("initial", 0, 0).As(total.Kind);
        return Joining.Stack([initial.BroadcastTo(total.Shape), total], 0).Reduced(reduction, [0]);
    }

    private static NdArray IsNumber(NdArray a) => a.Map(Functions.IsNaN, Kind.Boolean).Not();

    private static NdArray MeanWhere(NdArray mask, NdArray a, int[] axes)
    {
        var isPicked = mask.As(Kind.Boolean).BroadcastTo(a.Shape);
        return isPicked.Where(a, a.Graph.Scalar(0)).Sum(axes) / isPicked.Sum(axes);
    }

    private static NdArray LargestNumber(NdArray a, int[] axes)
    {
        var largest = IsNumber(a).Where(a, a.Graph.Scalar(double.NegativeInfinity, a.Kind)).Reduced(Reduction.Max, axes);
        return IsNumber(a).Reduced(Reduction.Max, axes).Where(largest, a.Graph.Scalar(double.NaN, a.Kind));
    }

    private static NdArray Quantiles(Call call, NdArray shares)
    {
        return shares.Rank == 0
            ? Of(shares)
            : new Series(() => shares.Length, index => Of(shares.At(0, index))).ToArray(call.Graph, call.SpanOf("q"));

        NdArray Of(NdArray share) => Reduce(call, "a", (a, axes, _) => Quantile(a, axes, share), allowsEmpty: false);
    }

    private static int Count(NdArray a, int[] axes) => Layout.LengthOf([.. axes.Select(axis => a.Shape[axis])]);

    private static NdArray Kept(NdArray a, Reduction reduction, int[] axes) => a.Reduced(reduction, axes).KeepingAxes(a, axes);

    private static NdArray Normalized(NdArray a, int[] axes) => a / Kept(a, Reduction.Sum, axes);

    /// <summary>np.max(x, 0) is the largest entry of a vector, which is seldom what its writer meant.</summary>
    private static NdArray Extreme(NdArray a, int[] axes, Call call, Reduction reduction) =>
        a.Rank < 2 && call.Name is "max" or "min" && call.Has("axis") && !call.HasKeywords("axis")
            ? throw call.Graph.Error(
                $"{call.Graph.Source.Quote(call.Graph.Origin.Span)} is ambiguous: the second argument could be an axis or a value.",
                $"Write {call.Name}(a, axis=0) to reduce along an axis, or {call.Name}imum(a, b) to compare entry by entry.")
            : Folded(a, axes, call, reduction);

    private static NdArray Variance(NdArray a, int[] axes, Call call)
    {
        var deviations = a - (Kept(a, Reduction.Sum, axes) / Count(a, axes));
        return deviations.Map(Functions.Square).Sum(axes) / (Count(a, axes) - call.ArrayOr("ddof", 0)).Maximum(a.Graph.Scalar(0));
    }

    private static Value Average(Call call)
    {
        var average = Reduced((a, axes, _) => (call.Has("weights") ? a * Weights(a, axes, call) : a).Sum(axes) / TotalWeight(a, axes));
        return call.Flag("returned")
            ? Sequence.Tuple(call.Graph, average, Reduced((a, axes, _) => Spread(TotalWeight(a, axes), a, axes)))
            : average;

        NdArray Reduced(Rule rule) => Reduce(call, "a", rule, allowsEmpty: false);

        NdArray TotalWeight(NdArray a, int[] axes) =>
            call.Has("weights") ? Weights(a, axes, call).Sum(axes) : call.Graph.Scalar(Count(a, axes));

        static NdArray Spread(NdArray total, NdArray a, int[] axes) =>
            total.BroadcastTo([.. a.Shape.Where((_, axis) => !axes.Contains(axis))]).As(Kind.Real);
    }

    private static NdArray Weights(NdArray a, int[] axes, Call call)
    {
        var weights = call["weights"];
        if (Shapes.AreEqual(weights.Shape, a.Shape))
        {
            return weights;
        }

        return call.Has("axis") && axes is [var axis] && Shapes.AreEqual(weights.Shape, [a.Shape[axis]])
            ? weights.Shaped(Shapes.Ones(a.Rank).With(axis, weights.Length))
            : throw call.Error("weights", $"The weights of {a} cannot be {weights}.", "Give them its shape, or a vector and an axis.");
    }

    /// <summary>Interpolates between the two nearest sorted entries. A NaN sorts last, and spoils the result as in NumPy.</summary>
    private static NdArray Quantile(NdArray a, int[] axes, NdArray share)
    {
        var (graph, count) = (a.Graph, Count(a, axes));
        int[] kept = [.. Shapes.AllAxes(a.Rank).Except(axes)];
        var sorted =
            a.Permuted([.. kept, .. axes]).Shaped([.. kept.Select(axis => a.Shape[axis]), count]).Scanned(ScanKind.Sort, kept.Length);
        var place = share * (count - 1);
        var low = graph.Constants.Number(place.Map(Functions.Floor), graph.Origin.Span, "A quantile");
        var high = graph.Constants.Number(place.Ceiling(), graph.Origin.Span, "A quantile");
        if (!(low >= 0 && high < count))
        {
            throw graph.Error("A quantile must be from 0 to 1, and a percentile from 0 to 100.");
        }

        var weight = place - low;
        var value = low == high ? Entry(low) : (Entry(low) * (1 - weight)) + (Entry(high) * weight);
        return Entry(count - 1).Map(Functions.IsNaN, Kind.Boolean).Where(Entry(count - 1), value).As(Kind.Real);

        NdArray Entry(double index) => sorted.At(kept.Length, (int)index);
    }

    private static NdArray LogSumExp(NdArray a, int[] axes, Call call)
    {
        if (!call.Has("b"))
        {
            return a.Reduced(Reduction.LogSumExp, axes);
        }

        // An entry of no weight must not set the shift, or all the others could underflow.
        var weights = call["b"].BroadcastTo(a.Shape);
        var weighed = weights.As(Kind.Boolean).Where(a, a.Graph.Scalar(double.NegativeInfinity));
        var largest = weighed.Reduced(Reduction.Max, axes);
        var shift = EntrywiseFunctions.IsFinite(largest).Where(largest, a.Graph.Scalar(0)).Map(Functions.FreeShift);
        var terms = weights * (a - shift.KeepingAxes(a, axes)).Map(Functions.Exp);
        return EntrywiseFunctions.IsFinite(terms).Or(weights).Where(terms, a.Graph.Scalar(0)).Sum(axes).Map(Functions.Log) + shift;
    }

    /// <summary>A function that is the same for a and a − c, computed with the largest entry as c.</summary>
    private static NdArray Shares(Call call, Func<NdArray, int[], NdArray> ofShifted) => Reduce(
        call, "a", (a, axes, _) => ofShifted(a - Kept(a, Reduction.Max, axes).Map(Functions.FreeShift), axes), allowsEmpty: false);

    private static NdArray Norm(NdArray a, int[] axes, Call call)
    {
        if (!call.Has("p") || (call.Raw("p") is TextValue && call.Option("p", "fro") == "fro"))
        {
            return a.Reduced(Reduction.Norm, axes, 2);
        }

        var p = call.Number("p");
        if (!(p > 0))
        {
            throw call.Error("p", $"p must be positive or inf, not {Phrase.Number(p)}.");
        }

        return (axes, p) switch
        {
            ([] or [_], 1) => a.Abs().Sum(axes).As(Kind.Real),
            ([] or [_], double.PositiveInfinity) => a.Abs().Reduced(Reduction.Max, axes).As(Kind.Real),
            ([] or [_], _) => a.Reduced(Reduction.Norm, axes, p),
            ([var row, var column], 1) => LargestSum(row, column),
            ([var row, var column], double.PositiveInfinity) => LargestSum(column, row),
            (_, 2) when a is { Rank: 2, Length: > 0 } => LinearAlgebraFunctions.SpectralNorm(a),
            _ => throw call.Error("v", $"norm has no such p for {a}.", "Give axis=, or take all entries with M.ravel()."),
        };

        NdArray LargestSum(int summed, int other) =>
            a.Abs().Sum(summed).Reduced(Reduction.Max, [other > summed ? other - 1 : other]).As(Kind.Real);
    }
}
