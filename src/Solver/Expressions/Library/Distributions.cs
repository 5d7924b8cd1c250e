using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Text;
using static LpService.Solver.Expressions.Graph.Functions;
using static LpService.Solver.Expressions.Library.SciPyFunctions;

namespace LpService.Solver.Expressions.Library;

/// <summary>The distributions of scipy.stats. A continuous one is stated in its standard form, of z = (x − loc) / scale.</summary>
internal static class Distributions
{
    private delegate NdArray Rule(NdArray z, Call call);

    public static void AddTo(Catalog catalog)
    {
        AddNormal(new Family(catalog, "norm", ""));
        new Family(catalog, "lognorm", "s")
            .Density((z, call) => OutsideOf(z.AtMost(Zero(z)), NormalLogDensity(Normalized(z, call)) - (z * Positive(call["s"])).Map(Log)))
            .Add("cdf", (z, call) => NormalCdf(Normalized(z, call)))
            .Add("sf", (z, call) => NormalCdf(-Normalized(z, call)))
            .Quantile("ppf", (q, call) => (NormalQuantile(q) * Positive(call["s"])).Map(Exp));
        new Family(catalog, "expon", "")
            .Density((z, _) => OutsideOf(z.Below(Zero(z)), -z))
            .Add("cdf", (z, _) => -(-z.Maximum(Zero(z))).Map(Expm1))
            .Add("sf", (z, _) => (-z.Maximum(Zero(z))).Map(Exp))
            .Quantile("ppf", (q, _) => -(-Probability(q)).Map(Log1p));
        new Family(catalog, "logistic", "")
            .Density((z, _) => -Softplus(z) - Softplus(-z))
            .Add("cdf", (z, _) => 1 / ((-z).Map(Exp) + 1))
            .Add("sf", (z, _) => 1 / (z.Map(Exp) + 1))
            .Quantile("ppf", (q, _) => (q / (1 - q)).Map(Log));
        new Family(catalog, "uniform", "")
            .Density((z, _) => OutsideOf(IsBeyondUnitRange(z), z * 0))
            .Add("cdf", (z, _) => z.Maximum(Zero(z)).Minimum(z.Graph.Scalar(1)))
            .Quantile("ppf", (q, _) => Probability(q));
        new Family(catalog, "gamma", "a").Density((z, call) => GammaLogDensity(z, Positive(call["a"])));
        new Family(catalog, "beta", "a b").Density((z, call) => BetaLogDensity(z, Positive(call["a"]), Positive(call["b"])));
        new Family(catalog, "t", "df").Density((z, call) => StudentLogDensity(z, Positive(call["df"])));
        AddLogarithmic("poisson", "pmf", "k mu", call => PoissonLogMass(call["k"], call["mu"]), isEntrywise: true);
        AddLogarithmic("binom", "pmf", "k n p", call => BinomialLogMass(call["k"], call["n"], Probability(call["p"])), isEntrywise: true);
        AddLogarithmic("multivariate_normal", "pdf", "x mean cov?", MultivariateNormalLogDensity, isEntrywise: false);

        void AddLogarithmic(string name, string method, string signature, Func<Call, NdArray> logarithm, bool isEntrywise)
        {
            catalog.Add($"scipy.stats.{name}.log{method}", signature, logarithm, isEntrywise: isEntrywise);
            catalog.Add($"scipy.stats.{name}.{method}", signature, call => logarithm(call).Map(Exp), isEntrywise: isEntrywise);
        }
    }

    private static void AddNormal(Family normal) => normal
        .Add("pdf", (z, call) => (z.Map(Square) / -2).Map(Exp) / TwoPi(z).Map(Sqrt) / ScaleOf(call))
        .Add("logpdf", (z, call) => NormalLogDensity(z) - ScaleOf(call).Map(Log))
        .Add("cdf", (z, _) => NormalCdf(z))
        .Add("sf", (z, _) => NormalCdf(-z))
        .Add("logcdf", (z, _) => z.Map(LogNdtr))
        .Add("logsf", (z, _) => (-z).Map(LogNdtr))
        .Quantile("ppf", (q, _) => NormalQuantile(q))
        .Quantile("isf", (q, _) => -NormalQuantile(q));

    private static NdArray Zero(NdArray a) => a.Graph.Scalar(0);

    private static NdArray TwoPi(NdArray a) => a.Graph.Pi() * 2;

    // SciPy gives NaN for a parameter that is out of its range.
    private static NdArray Provided(NdArray isValid, NdArray value) => isValid.Where(value, value.Graph.Scalar(double.NaN));

    private static NdArray Positive(NdArray a) => Provided(Zero(a).Below(a), a);

    private static NdArray Probability(NdArray a) => Provided(IsBeyondUnitRange(a).Not(), a);

    private static NdArray ScaleOf(Call call) => Positive(call.ArrayOr("scale", 1));

    private static NdArray IsBeyondUnitRange(NdArray a) => a.Minimum(1 - a).Below(Zero(a));

    private static NdArray IsCount(NdArray k) => Zero(k).AtMost(k).And(k.Map(Floor).EqualTo(k));

    private static NdArray OutsideOf(NdArray isOutside, NdArray logDensity) =>
        isOutside.Where(logDensity.Graph.Scalar(double.NegativeInfinity), logDensity);

    private static NdArray XLogY(NdArray a, NdArray b) => TimesLogarithm(a, b, b.Map(Log));

    private static NdArray XLogComplement(NdArray a, NdArray b) => TimesLogarithm(a, b, (-b).Map(Log1p));

    private static NdArray LogFactorial(NdArray k) => (k + 1).Map(Gammaln);

    /// <summary>The standard normal variable behind a log-normal one.</summary>
    private static NdArray Normalized(NdArray z, Call call) => z.Maximum(Zero(z)).Map(Log) / Positive(call["s"]);

    private static NdArray NormalLogDensity(NdArray z) => (z.Map(Square) + TwoPi(z).Map(Log)) / -2;

    private static NdArray GammaLogDensity(NdArray z, NdArray a) => OutsideOf(z.Below(Zero(z)), XLogY(a - 1, z) - z - a.Map(Gammaln));

    private static NdArray BetaLogDensity(NdArray z, NdArray a, NdArray b) =>
        OutsideOf(IsBeyondUnitRange(z), XLogY(a - 1, z) + XLogComplement(b - 1, z) - LogBeta(a, b));

    private static NdArray StudentLogDensity(NdArray z, NdArray freedom) =>
        ((freedom + 1) / -2 * (z.Map(Square) / freedom).Map(Log1p)) - (freedom.Map(Log) / 2) - LogBeta(freedom / 2, z.Graph.Scalar(0.5));

    private static NdArray PoissonLogMass(NdArray k, NdArray mean) =>
        Provided(Zero(k).AtMost(mean), OutsideOf(IsCount(k).Not(), XLogY(k, mean) - LogFactorial(k) - mean));

    private static NdArray BinomialLogMass(NdArray k, NdArray n, NdArray p)
    {
        var logMass = LogFactorial(n) - LogFactorial(k) - LogFactorial(n - k) + XLogY(k, p) + XLogComplement(n - k, p);
        return Provided(IsCount(n), OutsideOf(IsCount(k).And(k.AtMost(n)).Not(), logMass));
    }

    /// <summary>The last axis of x holds the coordinates. As in SciPy, the result loses its axes of length 1.</summary>
    private static NdArray MultivariateNormalLogDensity(Call call)
    {
        var mean = call.OfRank("mean", 0, 1).Flat();
        var order = mean.Length;
        var given = call.Has("cov") ? call.OfRank("cov", 0, 2) : call.Graph.Scalar(1);
        var covariance = given.Rank == 2 ? given.As(Kind.Real) : call.Graph.Identity(order) * given;
        var x = order == 1 && call["x"].Rank < 2 ? call["x"].Expanded(call["x"].Rank) : call["x"];
        if (order == 0 || x.Rank == 0 || x.Shape[^1] != order || !Shapes.AreEqual(covariance.Shape, [order, order]))
        {
            throw call.Graph.Error($"A mean of {Phrase.Entries(order)} does not fit the point, {x}, and the covariance, {covariance}.");
        }

        var factor = LinearAlgebraFunctions.Cholesky(covariance, isUpper: false);
        var whitened = LinearAlgebraFunctions.Solve(factor, (x - mean).Shaped(x.Length / order, order).Transposed());
        var logDensity = NormalLogDensity(whitened).Sum(0) - factor.Diagonal(0, 0, 1).Map(Log).Sum(0);
        return logDensity.Shaped([.. x.Shape[..^1].Where(length => length != 1)]);
    }

    /// <summary>Adds the methods of one continuous distribution, whose shape parameters come before loc and scale.</summary>
    private sealed class Family(Catalog catalog, string name, string shapes)
    {
        public Family Add(string method, Rule rule) => Method(method, "x", call => rule(Standardized(call), call));

        public Family Density(Rule logDensity) => Add("pdf", (z, call) => logDensity(z, call).Map(Exp) / ScaleOf(call))
            .Add("logpdf", (z, call) => logDensity(z, call) - ScaleOf(call).Map(Log));

        public Family Quantile(string method, Rule rule) =>
            Method(method, "q", call => (rule(call["q"], call) * ScaleOf(call)) + call.ArrayOr("loc", 0));

        private static NdArray Standardized(Call call)
        {
            var centred = call.Has("loc") ? call["x"] - call["loc"] : call["x"];
            return call.Has("scale") ? centred / ScaleOf(call) : centred.As(Kind.Real);
        }

        private Family Method(string method, string point, Func<Call, Value> rule)
        {
            catalog.Add($"scipy.stats.{name}.{method}", $"{point} {shapes} loc? scale?", rule, isEntrywise: true);
            return this;
        }
    }
}
