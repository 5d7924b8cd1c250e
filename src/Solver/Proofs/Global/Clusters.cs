using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Proofs.Local;

namespace LpService.Solver.Proofs.Global;

/// <summary>
/// Bisection leaves a cluster of tiny cells around a fixed point that is not regular: a multiple root, a meeting of kinks, a root of 0.
/// If the cluster is proved to hold a fixed point, its hull is an enclosure, though seldom one that is proved unique.
/// </summary>
internal sealed class Clusters(IntervalFormula formula, Prover prover, Resolution resolution)
{
    /// <summary>
    /// Shares of each coordinate's scale: cells this near are one cluster, and a cluster wider than that stays undecided.
    /// </summary>
    private const double Gap = 1e-6, Widest = 1e-3;

    private const int MostClusters = 500, MostBoundaryPieces = 20_000;

    /// <summary>Moves what it can from the specks to the enclosures found.</summary>
    public void Enclose(List<Cell> specks, List<Cell> abandoned, List<Proof> found)
    {
        foreach (var hull in Hulls(specks))
        {
            var inside = found.FindAll(proof => proof.Box.Meets(hull));
            var proof = inside is [var only] ? new Proof(only.Box.Hull(hull), only.Point, IsUnique: false) : Prove(hull);
            if (proof is null || inside.Count > 1 || resolution.Size(proof.Box) > Widest)
            {
                continue;
            }

            if (!found.Except(inside).Any(other => other.Box.Meets(proof.Box)) && !abandoned.Exists(cell => cell.Box.Meets(hull)))
            {
                var isRough = formula.Over(proof.Box) is var ranges && !(ranges.IsDefined && new IntervalJacobian(ranges).IsBounded);
                found.RemoveAll(inside.Contains);
                found.Add(proof with { IsRough = isRough });
                specks.RemoveAll(cell => hull.Contains(cell.Box));
            }
        }
    }

    private List<IntervalArray> Hulls(List<Cell> specks)
    {
        List<IntervalArray> hulls = [];
        foreach (var cell in specks.TakeWhile(_ => hulls.Count <= MostClusters))
        {
            var hull = cell.Box;
            while (hulls.FindIndex(Widened(hull, Gap).Meets) is var near and >= 0)
            {
                hull = hull.Hull(hulls[near]);
                hulls.RemoveAt(near);
            }

            hulls.Add(hull);
        }

        return hulls.FindAll(hull => resolution.Size(hull) <= Widest);
    }

    private Proof? Prove(IntervalArray hull)
    {
        if (prover.AtRoundPoint(hull) is { } exact)
        {
            return new KrawczykTest(formula).IsInjectiveOn(hull) ? exact : new Proof(hull, exact.Point, IsUnique: false);
        }

        // The boundary must be well clear of the fixed point, and of the rounding about it.
        const double LeastClearance = 1e-13;
        var around = Widened(hull, (4 * resolution.Size(hull)) + LeastClearance);
        return new DegreeTest(formula).Holds(around, MostBoundaryPieces) ? Proof.Of(around, isUnique: false) : null;
    }

    private IntervalArray Widened(IntervalArray box, double share) =>
        IntervalArray.Of(box.Length, i => box[i] + Interval.Within(share * resolution.Scale(box, i)));
}
