using LpService.Solver.Numerics;

namespace LpService.Solver.Problems.Domains;

/// <summary>What is known of a polytope before any solve. Nothing in it changes afterwards, so solves share it.</summary>
/// <param name="Rows">The rows as written, scaled.</param>
/// <param name="Constraints">The bounding box, independent equalities, and the inequalities that are more than a bound.</param>
/// <param name="Centre">The analytic centre, within the affine hull.</param>
/// <param name="FlatNormals">Orthonormal normals of the affine hull, beyond the pinned coordinates.</param>
internal sealed record PolytopeShape(
    IReadOnlyList<Halfspace> Rows, Polyhedron Constraints, double[] Centre, IReadOnlyList<double[]> FlatNormals)
{
    /// <summary>Measures a·x ≤ b, whose numbers are finite and whose shapes agree.</summary>
    /// <exception cref="InvalidProblemException">The polytope is empty, unbounded, or beyond what can be measured.</exception>
    public static PolytopeShape Measure(double[][] a, double[] b, long work = WorkBudget.Standard)
    {
        // A row of zeros holds everywhere, and so does one whose scaled bound overflows.
        int[] numbers = [.. Enumerable.Range(0, a.Length).Where(i => b[i] / Vectors.Largest(a[i]) < double.MaxValue / 2)];
        if (numbers.Length == 0)
        {
            throw new InvalidProblemException("domain.a", "The polytope is unbounded: no row limits x in any direction.");
        }

        Halfspace[] rows = [.. numbers.Select(i => Halfspace.Scaled(a[i], b[i]))];
        var (dimension, budget) = (a[0].Length, new WorkBudget(work));
        if (2.0 * dimension * dimension * (rows.Length + (8.0 * dimension)) > work)
        {
            throw PolytopeSurvey.TooLarge(rows.Length, dimension);
        }

        var survey = new PolytopeSurvey(rows, PolytopeSurvey.FindPoint(rows, numbers, budget), budget);
        var equalities = survey.FindEqualities();
        var hull = new AffineHull(equalities, [.. survey.Upper.Zip(survey.Lower, (high, low) => high - low)]);
        Halfspace[] inequalities = [.. rows.Except(equalities)];
        var centre = FindCentre(inequalities, survey.Mean(), hull);

        var constraints = new Polyhedron(survey.Lower, survey.Upper);
        Array.ForEach(hull.Equalities, constraints.Add);
        foreach (var row in inequalities.Where(row => !row.IsBound))
        {
            constraints.Add(row with { Room = Math.Max(0, -row.Excess(centre) / 2) });
        }

        new PolyhedronProjector(constraints).Approach(centre, null);
        return constraints.Contains(centre) ? new(rows, constraints, centre, hull.Normals) : throw PolytopeSurvey.Unresolved();
    }

    private static double[] FindCentre(Halfspace[] inequalities, double[] inside, AffineHull hull)
    {
        var centre = new AnalyticPoint(inequalities, [.. inside], hull.Directions);

        // Any point inside will do, so a large polytope gets fewer of Newton's steps.
        var stepCost = 4.0 * inside.Length * inside.Length * (inequalities.Length + 1);
        return centre.Centre(1e-6, (int)Math.Clamp(WorkBudget.Standard / 4 / stepCost, 1, 40)) ? centre.Point : inside;
    }
}
