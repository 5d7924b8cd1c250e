namespace LpService.Solver.Acceleration;

/// <summary>
/// Weighs a window's coordinates so that their units matter little. A coordinate's scale is the largest that it has been, in the
/// points and their images. The box is never asked, since people guess it.
/// </summary>
internal sealed class CoordinateScales(SecantWindow window)
{
    /// <summary>Scales within this factor of the largest are taken to share its units, which keeps a symmetric Jacobian so.</summary>
    private const double SameUnits = 30;

    /// <summary>A scale below this share of the largest may be only the rounding of a zero.</summary>
    private const double Negligible = 1e-14;

    /// <summary>A weight must be out by this factor to be worth a new basis.</summary>
    private const double WorthChanging = 2;

    /// <summary>Beyond this a new basis costs far more than a step, and small coordinates are mostly the tails of one field.</summary>
    private const int LargestDimension = 100;

    private readonly double[] _scales = new double[window.Dimension <= LargestDimension ? window.Dimension : 0];

    /// <summary>Takes in the window's current sample.</summary>
    public void Update()
    {
        var largest = 0.0;
        for (var i = 0; i < _scales.Length; i++)
        {
            _scales[i] = Math.Max(_scales[i], Math.Max(Math.Abs(window.Current.Point[i]), Math.Abs(window.Current.Image(i))));
            largest = Math.Max(largest, _scales[i]);
        }

        Span<double> weights = stackalloc double[_scales.Length];
        var hasChanged = false;
        for (var i = 0; i < _scales.Length; i++)
        {
            weights[i] = _scales[i] > Negligible * largest ? Math.Max(1, largest / (SameUnits * _scales[i])) : 1;
            hasChanged |= Math.Max(weights[i] / window.Weights[i], window.Weights[i] / weights[i]) > WorthChanging;
        }

        if (hasChanged)
        {
            window.Reweigh(weights);
        }
    }
}
