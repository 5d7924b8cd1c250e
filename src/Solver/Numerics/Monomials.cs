namespace LpService.Solver.Numerics;

/// <summary>
/// Every monomial in d variables up to a degree, in order of degree, with what it takes to evaluate and differentiate them.
/// </summary>
internal sealed class Monomials
{
    private readonly List<(int Degree, Partial[] Partials)> _terms = [(0, [])];

    public Monomials(int dimension, int degree)
    {
        // A monomial is the sorted list of its variables, one character each.
        List<string> names = [""];
        Dictionary<string, int> indices = new() { [""] = 0 };
        for (var parent = 0; parent < names.Count && names[parent].Length < degree; parent++)
        {
            for (var variable = parent == 0 ? 0 : names[parent][^1]; variable < dimension; variable++)
            {
                var name = names[parent] + (char)variable;
                indices[name] = names.Count;
                names.Add(name);
                var partials = name.CountBy(letter => letter)
                    .Select(power => new Partial(power.Key, power.Value, indices[name.Remove(name.IndexOf(power.Key), 1)]));
                _terms.Add((name.Length, [.. partials]));
            }
        }
    }

    /// <summary>How many there are, the constant included.</summary>
    public int Length => _terms.Count;

    /// <summary>C(d + degree, degree), as a double because it can be astronomical.</summary>
    public static double Count(int dimension, int degree)
    {
        var count = 1.0;
        for (var k = 1; k <= Math.Min(dimension, degree); k++)
        {
            count = count * (Math.Max(dimension, degree) + (double)k) / k;
        }

        return Math.Round(count);
    }

    public int Degree(int term) => _terms[term].Degree;

    public ReadOnlySpan<Partial> Partials(int term) => _terms[term].Partials;

    public void Evaluate(ReadOnlySpan<double> u, Span<double> values)
    {
        values[0] = 1;
        for (var term = 1; term < Length; term++)
        {
            var partial = _terms[term].Partials[0];
            values[term] = values[partial.Lower] * u[partial.Variable];
        }
    }

    /// <summary>The derivative of a monomial in one variable is Exponent times the monomial numbered Lower.</summary>
    public readonly record struct Partial(int Variable, int Exponent, int Lower);
}
