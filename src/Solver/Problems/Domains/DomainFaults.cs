using LpService.Solver.Numerics;
using static System.FormattableString;

namespace LpService.Solver.Problems.Domains;

/// <summary>Checks the numbers that describe a domain, and throws <see cref="InvalidProblemException"/> with every fault found.</summary>
internal static class DomainFaults
{
    public static void CheckBox(double[] lower, double[] upper)
    {
        if (lower.Length > 0 && lower.Length == upper.Length && BoxSet.IsEverything(lower, upper))
        {
            return;
        }

        List<Fault> faults = [];
        CheckSide(faults, "lower", lower, double.NegativeInfinity);
        CheckSide(faults, "upper", upper, double.PositiveInfinity);
        if (lower.Length != upper.Length)
        {
            faults.Add(new("domain.upper",
                $"lower has {lower.Length} numbers and upper has {upper.Length}. Give both one for each coordinate."));
        }

        var finite = Enumerable.Range(0, Math.Min(lower.Length, upper.Length))
            .Where(i => double.IsFinite(lower[i]) && double.IsFinite(upper[i]));
        Report(faults, "lower", finite.Where(i => lower[i] > upper[i]), i =>
            Invariant($"The box is empty: lower[{i}] = {lower[i]} is above upper[{i}] = {upper[i]}. ") +
            $"Swap them, or make them equal to pin x[{i}].");
        Report(faults, "upper", finite.Where(i => double.IsPositiveInfinity(upper[i] - lower[i])), i =>
            $"upper[{i}] − lower[{i}] overflows a double. Leave the side open, or give bounds nearer the answer.");
        ThrowIfAny(faults);
    }

    public static void CheckBall(double[] center, double radius)
    {
        List<Fault> faults = [];
        CheckVector(faults, "center", center);
        CheckRadius(faults, radius, center.Where(double.IsFinite).Select(Math.Abs).DefaultIfEmpty().Max());
        ThrowIfAny(faults);
    }

    /// <summary>Checks a dimension, and the radius about the origin that may go with it.</summary>
    public static void CheckSize(int dimension, double radius = 0)
    {
        List<Fault> faults = [];
        if (dimension < 1)
        {
            faults.Add(new("domain.dimension", Invariant($"The dimension must be at least 1, not {dimension}.")));
        }

        CheckRadius(faults, radius, 0);
        ThrowIfAny(faults);
    }

    public static void CheckPolytope(double[][] a, double[] b)
    {
        List<Fault> faults = [];
        var rows = Enumerable.Range(0, a.Length);
        if (a.Length == 0 || a[0].Length == 0)
        {
            faults.Add(new("domain.a", "a needs rows, each with one number for each coordinate."));
        }

        if (a.Length != b.Length)
        {
            faults.Add(new("domain.b", $"a has {a.Length} rows and b has {b.Length} numbers. Give one bound for each row."));
        }

        Report(faults, "a", rows.Where(i => a[i].Length != a[0].Length), i =>
            $"a[{i}] has {a[i].Length} numbers and a[0] has {a[0].Length}. Give every row one for each coordinate.");
        Report(faults, "a", rows.Where(i => !a[i].All(double.IsFinite)), i =>
            $"a[{i}][{Array.FindIndex(a[i], entry => !double.IsFinite(entry))}] must be a finite number.");
        Report(faults, "b", Enumerable.Range(0, b.Length).Where(i => !double.IsFinite(b[i])), i =>
            $"b[{i}] must be a finite number. Leave out a row that has no bound.");
        var bounded = rows.Take(b.Length).Where(i => a[i].Length > 0 && double.IsFinite(b[i]));
        Report(faults, "a", bounded.Where(i => b[i] / Vectors.Largest(a[i]) < -double.MaxValue / 4), i =>
            Invariant($"The polytope is empty: a[{i}] is zero, or as good as zero, so no x brings it down to b[{i}] = {b[i]}."));
        ThrowIfAny(faults);
    }

    private static void CheckSide(List<Fault> faults, string name, double[] side, double open)
    {
        CheckNotEmpty(faults, name, side);
        Report(faults, name, Enumerable.Range(0, side.Length).Where(i => !double.IsFinite(side[i]) && side[i] != open), i =>
            Invariant($"{name}[{i}] is {side[i]}. Give a finite number, or {(open < 0 ? "-inf" : "inf")} to leave the side open."));
    }

    private static void CheckVector(List<Fault> faults, string name, double[] vector)
    {
        CheckNotEmpty(faults, name, vector);
        Report(faults, name, Enumerable.Range(0, vector.Length).Where(i => !double.IsFinite(vector[i])), i =>
            Invariant($"{name}[{i}] is {vector[i]}, but only a box may be unbounded. Give a finite number."));
    }

    private static void CheckNotEmpty(List<Fault> faults, string name, double[] vector)
    {
        if (vector.Length == 0)
        {
            faults.Add(new($"domain.{name}", $"{name} needs at least one number."));
        }
    }

    private static void CheckRadius(List<Fault> faults, double radius, double largestOfCentre)
    {
        if (!(radius >= 0 && double.IsFinite(radius)))
        {
            faults.Add(new("domain.radius", Invariant($"The radius must be a finite number, 0 or more, not {radius}.")));
        }
        else if (!double.IsFinite(largestOfCentre + (2 * radius)))
        {
            faults.Add(new("domain.radius", "The width of the domain overflows a double. Give a smaller radius."));
        }
    }

    // One fault stands for all of its kind, so that 5,000 bad bounds do not make 5,000 messages.
    private static void Report(List<Fault> faults, string name, IEnumerable<int> places, Func<int, string> describe)
    {
        if (places.ToArray() is [var first, .. var others])
        {
            faults.Add(new($"domain.{name}", describe(first) + (others.Length > 0 ? $" The same goes for {others.Length} more." : "")));
        }
    }

    private static void ThrowIfAny(List<Fault> faults)
    {
        if (faults.Count > 0)
        {
            throw new InvalidProblemException(faults);
        }
    }
}
