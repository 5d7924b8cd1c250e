using LpService.Solver.Expressions.Graph;

namespace LpService.Solver.Expressions.Jacobians;

/// <summary>
/// The entries of a node that does not depend on the direction. A broadcast that was never stored is read through its view.
/// </summary>
internal sealed class Coefficients
{
    private readonly double[]? _values;
    private readonly Coefficients? _source;
    private readonly Layout? _layout;

    /// <summary><paramref name="stored"/> gives null for a view that has no array.</summary>
    public Coefficients(Node node, Func<Node, double[]?> stored)
    {
        Length = node.Length;
        _values = stored(node);
        if (_values is null)
        {
            _layout = ((View)node.Operation).Layout;
            _source = new Coefficients(node.Inputs[0], stored);
        }
    }

    public int Length { get; }

    /// <summary>One number serves for every entry.</summary>
    public double this[int entry] => _values is { } values ? values[values.Length == 1 ? 0 : entry] : _source![_layout!.PositionOf(entry)];

    /// <summary>The share of the entries that are not 0, from a sample spread by the golden ratio.</summary>
    public double EstimateDensity()
    {
        const int Samples = 256;
        const double GoldenRatio = 1.618033988749895;
        return Enumerable.Range(0, Samples).Count(i => this[(int)(i * GoldenRatio % 1 * Length)] != 0) / (double)Samples;
    }
}
