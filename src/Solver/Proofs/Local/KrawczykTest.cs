using LpService.Solver.Expressions.Intervals;
using LpService.Solver.Numerics;
using LpService.Solver.Numerics.Intervals;
using LpService.Solver.Problems;

namespace LpService.Solver.Proofs.Local;

/// <summary>
/// Krawczyk's test, which serves any regular fixed point at a cost of d³. With A = I − J over a box X about x, and R ≈ A⁻¹, the map
/// y ↦ y + R·g(y) takes y to x + R·g(x) + (I − RA)(y − x). If it contracts a box within X into itself, Banach's theorem gives a zero of
/// g there; and since every A is then invertible, X holds no other.
/// </summary>
internal sealed class KrawczykTest(IntervalFormula formula)
{
    /// <summary>It takes some seconds and 200 MB at this size.</summary>
    public const int LargestDimension = 2000;

    private const int MostBoxes = 4;

    /// <summary>
    /// A box of one ulp cannot be proved again in other arithmetic, and an answer computed in extended precision may miss it. So the box
    /// that is reported also allows for an error in f of this share of x, or of the second if that is more.
    /// </summary>
    private const double Margin = Rounding.Epsilon / 64, LeastMargin = 1e-100;

    /// <summary>Why the last attempt failed.</summary>
    public Obstacle? Obstacle { get; private set; }

    /// <summary>A box with exactly one fixed point, or null.</summary>
    /// <param name="centre">x.</param>
    /// <param name="isHeld">Coordinates to hold where they are. Their equations must be identities on the box.</param>
    public Proof? TryEnclose(Centre centre, bool[]? isHeld = null)
    {
        var radii = centre.GenerousRadii();
        for (var attempt = 0; attempt < MostBoxes; attempt++)
        {
            var box = Boxes.Around(centre.Point, i => isHeld?[i] == true ? 0 : radii[i]);
            var image = Image(centre, box);
            var enclosure = image?.Box;
            if (enclosure is not null && box.Contains(enclosure))
            {
                return isHeld is null || KeepsHeld(enclosure, isHeld) ? image : null;
            }

            if (enclosure is null && attempt > 0)
            {
                break;
            }

            radii = enclosure is null ? centre.TightRadii() : centre.Radii(i => 2 * (enclosure[i] - centre.Point[i]).Magnitude);
        }

        return null;
    }

    /// <summary>Whether g is proved to take no value twice on a box, which then holds at most one fixed point.</summary>
    public bool IsInjectiveOn(IntervalArray box)
    {
        var ranges = formula.Over(box);
        if (!ranges.IsDefined)
        {
            return false;
        }

        // A dominant diagonal may be infinite, as that of a root is at 0.
        var jacobian = new IntervalJacobian(ranges);
        var free = box.FreeCoordinates();
        return Array.TrueForAll(free, i => ContractionTest.Dominance(jacobian.Rows[i], i, j => box[j].Width) > 0)
            || jacobian.Precondition(free)?.IsRegular == true;
    }

    // It is a proof only if it lies within the box.
    private Proof? Image(Centre centre, IntervalArray box)
    {
        var ranges = formula.Over(box);
        if (!ranges.IsDefined)
        {
            Obstacle = Diagnosis.OfUndefined(ranges);
            return null;
        }

        var jacobian = new IntervalJacobian(ranges);
        var free = box.FreeCoordinates();
        var matrix = jacobian.Precondition(free);
        if (matrix?.Solve(Array.ConvertAll(free, i => centre.Residual[i])) is not { } steps)
        {
            Obstacle = Diagnosis.OfJacobian(jacobian, ranges);
            return null;
        }

        Obstacle = new(ObstacleKind.Singular);
        var image = IntervalArray.Of(box.Length, i => centre.Point[i]);
        var surround = IntervalArray.Of(box.Length, i => centre.Point[i]);
        var margins = matrix.Apply(Array.ConvertAll(free, i => Interval.Within(Math.Max(Margin * Math.Abs(centre.Point[i]), LeastMargin))));
        for (var k = 0; k < free.Length; k++)
        {
            image[free[k]] += steps[k];
            surround[free[k]] += steps[k] + margins[k];
        }

        return Proof.Of(image, isUnique: true) with { Surround = surround.Intersect(box) };
    }

    private bool KeepsHeld(IntervalArray enclosure, bool[] isHeld)
    {
        var residual = formula.Over(enclosure).Residual;
        return Enumerable.Range(0, isHeld.Length).All(i => !isHeld[i] || residual[i].IsZero);
    }
}
