using LpService.Solver.Expressions.Arrays;
using static LpService.Solver.Expressions.Graph.Functions;

namespace LpService.Solver.Expressions.Library;

/// <summary>The parts of scipy.special and scipy.stats that work entry by entry.</summary>
internal static class SciPyFunctions
{
    public static void AddTo(Catalog catalog)
    {
        foreach (var function in new[] { Erf, Erfc, Erfcx, Erfinv, Erfcinv, LogNdtr })
        {
            catalog.AddUnary(function.Name, a => a.Map(function));
        }

        // gamma and beta need their prefix, since without one they are likelier a forgotten parameter.
        catalog.AddUnary("scipy.special.gamma math.gamma", a => a.Map(Gamma));
        catalog.AddBinary("scipy.special.beta", (a, b) => LogBeta(a, b).Map(Exp) * GammaSign(a) * GammaSign(b) * GammaSign(a + b));
        catalog.AddUnary("gammaln lgamma", a => a.Map(Gammaln));
        catalog.AddUnary("digamma scipy.special.psi", a => a.Map(Digamma));
        catalog.AddUnary("factorial", a => a.Below(Zero(a)).Where(Zero(a), (a + 1).Map(Gamma)));
        catalog.AddBinary("betaln", LogBeta);
        catalog.AddBinary("comb", Combinations);
        catalog.AddUnary("ndtr", NormalCdf);
        catalog.AddUnary("ndtri", NormalQuantile);
        catalog.AddUnary("expit sigmoid", a => 1 / ((-a).Map(Exp) + 1));
        catalog.AddUnary("softplus", Softplus);
        catalog.AddUnary("log_expit", a => -Softplus(-a));
        catalog.AddUnary("logit", a => (a / (1 - a)).Map(Log));
        catalog.AddBinary("xlogy", (a, b) => TimesLogarithm(a, b, b.Map(Log)));
        catalog.AddBinary("xlog1py", (a, b) => TimesLogarithm(a, b, b.Map(Log1p)));
        catalog.AddUnary("entr", a => a.Below(Zero(a)).Where(a.Graph.Scalar(double.NegativeInfinity), -TimesLogarithm(a, a, a.Map(Log))));
        AddNormal(catalog);
        catalog.Add("scipy.stats.poisson.logpmf", "k mu", PoissonLogMass, isEntrywise: true);
        catalog.Add("scipy.stats.poisson.pmf", "k mu", call => PoissonLogMass(call).Map(Exp), isEntrywise: true);
    }

    private static void AddNormal(Catalog catalog)
    {
        Add("pdf", (z, scale) => (z.Map(Square) / -2).Map(Exp) / RootOfTwoPi(z) / scale);
        Add("logpdf", (z, scale) => (z.Map(Square) / -2) - (RootOfTwoPi(z) * scale).Map(Log));
        Add("cdf", (z, _) => NormalCdf(z));
        Add("sf", (z, _) => NormalCdf(-z));
        Add("logcdf", (z, _) => z.Map(LogNdtr));
        Add("logsf", (z, _) => (-z).Map(LogNdtr));
        catalog.Add(
            "scipy.stats.norm.ppf",
            "q loc? scale?",
            call => (NormalQuantile(call["q"]) * Scale(call)) + call.ArrayOr("loc", 0),
            isEntrywise: true);
        catalog.Add(
            "scipy.stats.norm.isf",
            "q loc? scale?",
            call => call.ArrayOr("loc", 0) - (NormalQuantile(call["q"]) * Scale(call)),
            isEntrywise: true);

        void Add(string name, Func<NdArray, NdArray, NdArray> ofStandard) => catalog.Add(
            $"scipy.stats.norm.{name}", "x loc? scale?", call => ofStandard(Standardized(call), Scale(call)), isEntrywise: true);

        static NdArray Standardized(Call call)
        {
            var centred = call.Has("loc") ? call["x"] - call["loc"] : call["x"];
            return call.Has("scale") ? centred / Scale(call) : centred;
        }

        // SciPy gives NaN for a scale that is not positive.
        static NdArray Scale(Call call)
        {
            var scale = call.ArrayOr("scale", 1);
            return Zero(scale).Below(scale).Where(scale, call.Graph.Scalar(double.NaN));
        }
    }

    private static NdArray Zero(NdArray a) => a.Graph.Scalar(0);

    private static NdArray RootOfTwo(NdArray a) => a.Graph.Scalar(2).Map(Sqrt);

    private static NdArray RootOfTwoPi(NdArray a) => (a.Graph.Pi() * 2).Map(Sqrt);

    private static NdArray NormalCdf(NdArray a) => (-a / RootOfTwo(a)).Map(Erfc) / 2;

    private static NdArray NormalQuantile(NdArray a) => -RootOfTwo(a) * (a * 2).Map(Erfcinv);

    private static NdArray Softplus(NdArray a) => a.Combine(LogAddExp, Zero(a), Kind.Real);

    private static NdArray LogBeta(NdArray a, NdArray b) => a.Map(Gammaln) + b.Map(Gammaln) - (a + b).Map(Gammaln);

    /// <summary>Γ is negative between −1 and 0, −3 and −2, and so on.</summary>
    private static NdArray GammaSign(NdArray a) => 1 - (a.Minimum(Zero(a)).Map(Floor).Combine(Remainder, a.Graph.Scalar(2), Kind.Real) * 2);

    private static NdArray Combinations(NdArray n, NdArray k)
    {
        var count = ((n + 1).Map(Gammaln) - (k + 1).Map(Gammaln) - (n - k + 1).Map(Gammaln)).Map(Exp);
        return Zero(n).AtMost(k).And(k.AtMost(n)).Where(n.Kind != Kind.Real && k.Kind != Kind.Real ? count.Map(Round) : count, Zero(n));
    }

    /// <summary>
    /// a·log b, but 0 where a is 0 and b is a number. The product stands wherever it is defined, so that it keeps its slope.
    /// </summary>
    private static NdArray TimesLogarithm(NdArray a, NdArray b, NdArray logarithm)
    {
        var isRescued = a.EqualTo(Zero(a)).And(EntrywiseFunctions.IsFinite(logarithm).Or(b.Map(IsNaN, Kind.Boolean)).Not());
        return isRescued.Where(Zero(a), a * logarithm);
    }

    private static NdArray PoissonLogMass(Call call)
    {
        var (k, mean) = (call["k"], call["mu"]);
        var isCount = Zero(k).AtMost(k).And(k.Map(Floor).EqualTo(k));
        var logMass = TimesLogarithm(k, mean, mean.Map(Log)) - (k + 1).Map(Gammaln) - mean;
        return Zero(k).AtMost(mean).Where(
            isCount.Where(logMass, call.Graph.Scalar(double.NegativeInfinity)), call.Graph.Scalar(double.NaN));
    }
}
