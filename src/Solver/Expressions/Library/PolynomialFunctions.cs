using LpService.Solver.Expressions.Arrays;
using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Library;

/// <summary>Polynomials, and the Gauss rules that their zeros give.</summary>
internal static class PolynomialFunctions
{
    public static void AddTo(Catalog catalog)
    {
        catalog.Add("polyval", "p x", call => Horner(call.OfRank("p", 1, Shapes.MostAxes), call["x"]));
        catalog.Add("numpy.polynomial.polynomial.polyval", "x c", call => Horner(call.OfRank("c", 1, 1).Reversed(0), call["x"]));
        catalog.Add("polyder", "p", call => Derivative(call.OfRank("p", 1, 1)));
        catalog.Add(
            "numpy.polynomial.legendre.leggauss scipy.special.roots_legendre",
            "deg|n",
            call => GaussRule(call, k => k * k / ((k * k * 4) - 1), call.Graph.Scalar(2)));
        catalog.Add(
            "numpy.polynomial.hermite.hermgauss scipy.special.roots_hermite",
            "deg|n",
            call => GaussRule(call, k => k / 2, call.Graph.Pi().Map(Functions.Sqrt)));
        catalog.Add(
            "numpy.polynomial.hermite_e.hermegauss scipy.special.roots_hermitenorm",
            "deg|n",
            call => GaussRule(call, k => k, (call.Graph.Pi() * 2).Map(Functions.Sqrt)));
    }

    /// <summary>Horner's rule, with the highest power first.</summary>
    private static NdArray Horner(NdArray coefficients, NdArray x)
    {
        var graph = x.Graph;
        return coefficients.ToSeries(graph, graph.Origin.Span).Items(graph, graph.Origin.Span)
            .Aggregate(graph.Filled(x.Shape, 0, x.Kind), (sum, coefficient) => (sum * x) + (NdArray)coefficient);
    }

    private static NdArray Derivative(NdArray p)
    {
        var degree = Math.Max(0, p.Length - 1);
        return p.Slice(0, 0, degree) * (degree - p.Graph.Iota(degree));
    }

    /// <summary>
    /// The rule for an even weight function of this mass, whose orthonormal polynomials obey x·pₖ = bₖ₊₁·pₖ₊₁ + bₖ·pₖ₋₁. The nodes
    /// are the eigenvalues of the Jacobi matrix. The weights come from the Christoffel function, mass / Σ pₖ(x)², since the
    /// eigenvectors would give the tiny ones to only a few digits.
    /// </summary>
    private static Sequence GaussRule(Call call, Func<NdArray, NdArray> squaredCoupling, NdArray mass)
    {
        var graph = call.Graph;
        var count = call.Count("deg") is > 0 and var given ? given : throw call.Error("deg", $"{call.Name} needs at least one node.");
        var couplings = squaredCoupling(graph.Iota(count - 1) + 1).Map(Functions.Sqrt);
        var jacobi = graph.Filled([count, count], 0, Kind.Real);
        jacobi.Diagonal(1, 0, 1).Assign(couplings);
        jacobi.Diagonal(-1, 0, 1).Assign(couplings);
        var eigenvalues = LinearAlgebraFunctions.Eigenvalues(LinearAlgebraFunctions.Eigen(jacobi));
        var nodes = (eigenvalues - eigenvalues.Reversed(0)) / 2;

        var polynomial = graph.Filled([count], 1, Kind.Real);
        var squares = polynomial;
        var earlierTerm = graph.Scalar(0);
        for (var k = 0; k < count - 1; k++)
        {
            var next = ((nodes * polynomial) - earlierTerm) / couplings.At(0, k);
            earlierTerm = couplings.At(0, k) * polynomial;
            polynomial = next;
            squares += polynomial.Map(Functions.Square);
        }

        return Sequence.Tuple(graph, nodes, mass / squares);
    }
}
