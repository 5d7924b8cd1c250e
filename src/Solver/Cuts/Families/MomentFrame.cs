using LpService.Solver.Cuts.Planes;
using LpService.Solver.Numerics;

namespace LpService.Solver.Cuts.Families;

/// <summary>
/// Lays out the moments of u = (z − origin)/scale, a block to a coordinate, and moves origin and scale with the search. In a
/// fixed frame the p-th powers of a shrinking region cancel, and the search stalls near a residual of 1e-8.
/// </summary>
internal sealed class MomentFrame
{
    private readonly double[] _low, _high, _shifts, _spreads, _reaches;

    /// <summary>
    /// How far the mean may lie from the origin, in spreads, and the spread from the scale, before a move is worth its cost.
    /// </summary>
    private readonly double _mostOffset, _mostDrift;

    public MomentFrame(double[] low, double[] high, int degree, bool hasFreeMasses)
    {
        (_low, _high, Degree, HasFreeMasses) = (low, high, degree, hasFreeMasses);
        Origins = [.. low.Zip(high, (a, b) => (a / 2) + (b / 2))];
        Scales = [.. low.Zip(high, (a, b) => (b / 2) - (a / 2))];
        (_shifts, _spreads, _reaches) = (new double[Count], new double[Count], new double[2 * Count]);

        // An offset costs a factor (1 + offset)ᵖ in accuracy. At p = 2 nothing is raised to a power, so there is far more room.
        (_mostOffset, _mostDrift) = degree == 2 ? (1e6, 1e3) : (Math.Pow(2, 8.0 / degree) - 1, 4);
        MeasureReaches();
    }

    public int Count => _low.Length;

    /// <summary>p. The moments go up to p − 1.</summary>
    public int Degree { get; }

    /// <summary>Whether m₀ is a coefficient too, which stands for an unknown weight. Otherwise it is 1.</summary>
    public bool HasFreeMasses { get; }

    public int Block => HasFreeMasses ? Degree : Degree - 1;

    public double[] Origins { get; }

    public double[] Scales { get; }

    public Span<double> BlockOf(Span<double> coefficients, int coordinate) => coefficients.Slice(coordinate * Block, Block);

    /// <summary>
    /// The distance from u to an end of its interval, as reach + sign·u. The side is 2·coordinate, plus 1 for the high end.
    /// </summary>
    public (double Reach, double Sign) Edge(int side) => (_reaches[side], 1 - (2 * (side & 1)));

    /// <summary>All p moments of a coordinate, of a point or else of a difference of points.</summary>
    public void Read(ReadOnlySpan<double> coefficients, int coordinate, Span<double> moments, bool isPoint)
    {
        moments[0] = isPoint ? 1 : 0;
        var block = coefficients.Slice(coordinate * Block, Block);
        for (var k = 0; k < block.Length; k++)
        {
            moments[Degree - Block + k] = block[k];
        }
    }

    /// <summary>Writes the rising polynomial E(u − z)ᵖ⁻¹ of a coordinate, and returns its root.</summary>
    public double Minimiser(int coordinate, ReadOnlySpan<double> moments, Span<double> derivative)
    {
        var binomials = Polynomials.Binomials(Degree - 1);
        var largest = 0.0;
        for (var k = 0; k < Degree; k++)
        {
            derivative[Degree - 1 - k] = (k % 2 == 0 ? 1 : -1) * binomials[k] * moments[k];
            largest = double.MaxNative(largest, Math.Abs(derivative[Degree - 1 - k]));
        }

        var bound = 1 + (largest / moments[0]);
        var (low, high) = (Math.Max(-_reaches[2 * coordinate], -bound), Math.Min(_reaches[(2 * coordinate) + 1], bound));
        return low < high ? Polynomials.Root(derivative, low, high, moments[1] / moments[0]) : 0;
    }

    /// <inheritdoc cref="ICoefficientSpace.TryMoveFrame"/>
    public bool TryMove(IRegion region)
    {
        Span<double> moments = stackalloc double[Degree], derivative = stackalloc double[Degree];
        var centre = region.Centre;
        var isDue = false;
        for (var i = 0; i < Count; i++)
        {
            // Shift by what the origin can really move, which is coarse once the scale nears an ulp.
            Read(centre, i, moments, isPoint: true);
            var middle = Degree > 4 ? Minimiser(i, moments, derivative) : moments[1] / moments[0];
            var origin = Math.Clamp(Origins[i] + (Scales[i] * middle), _low[i], _high[i]);
            _shifts[i] = (origin - Origins[i]) / Scales[i];
            Shift(moments, _shifts[i]);
            var spread = Degree switch
            {
                2 => region.RoughWidth((i * Block) + Block - 1) / moments[0],
                4 => Math.Sqrt(moments[2] / moments[0]),
                _ => Math.Pow(moments[Degree - 2] / moments[0], 1.0 / (Degree - 2)),
            };
            _spreads[i] = spread is > 0 and < double.PositiveInfinity && spread * Scales[i] > 1e-290 ? spread : 1;
            isDue |= Math.Abs(_shifts[i]) > _mostOffset * _spreads[i] || Math.Max(_spreads[i], 1 / _spreads[i]) > _mostDrift;
        }

        if (isDue)
        {
            for (var i = 0; i < Count; i++)
            {
                (Origins[i], Scales[i]) = (Origins[i] + (_shifts[i] * Scales[i]), Scales[i] * _spreads[i]);
            }

            MeasureReaches();
        }

        return isDue;
    }

    /// <inheritdoc cref="ICoefficientSpace.Carry"/>
    public void Carry(Span<double> coefficients, bool isPoint)
    {
        Span<double> moments = stackalloc double[Degree];
        for (var i = 0; i < Count; i++)
        {
            Read(coefficients, i, moments, isPoint);
            Shift(moments, _shifts[i]);
            for (var (k, power) = (1, _spreads[i]); k < Degree; k++, power *= _spreads[i])
            {
                moments[k] /= power;
            }

            moments[(Degree - Block)..].CopyTo(BlockOf(coefficients, i));
        }
    }

    // From the moments of u to those of u − shift.
    private static void Shift(Span<double> moments, double shift)
    {
        for (var done = 1; done < moments.Length; done++)
        {
            for (var k = moments.Length - 1; k >= done; k--)
            {
                moments[k] -= shift * moments[k - 1];
            }
        }
    }

    private void MeasureReaches()
    {
        for (var i = 0; i < Count; i++)
        {
            (_reaches[2 * i], _reaches[(2 * i) + 1]) = ((Origins[i] - _low[i]) / Scales[i], (_high[i] - Origins[i]) / Scales[i]);
        }
    }
}
