using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Anderson acceleration (Walker and Ni, 2011): mix the latest points so that their residuals cancel, and step along what is left.
/// Each secant is penalised by a curvature that is learnt from how well the mixtures predict, so a dependent or stale history needs
/// no restart. It makes for any fixed point, stable or not.
/// </summary>
internal sealed class Anderson(SearchSpace space, SecantWindow window)
{
    /// <summary>The share of the curvature seen, and of the worst rounding, that a secant is charged with.</summary>
    private const double Caution = 0.03;

    /// <summary>The range of the curvature, for points of size 1, and the most by which one step lowers or raises it.</summary>
    private const double LeastCurvature = 1e-9, MostCurvature = 1, CurvatureFall = 6, CurvatureRise = 4;

    /// <summary>
    /// The step along what is left should change the residual by between these multiples of it, and is reset to the third.
    /// </summary>
    private const double LeastEffect = 0.1, MostEffect = 4, WantedEffect = 0.5;

    /// <summary>The most by which one step lengthens or shortens the next.</summary>
    private const double MostLengthening = 1e6, MostShortening = 10;

    /// <summary>Steps that neither halve the residual nor show a new direction. Waiting longer helps only while the span grows.</summary>
    private const int MostStaleSteps = 8;

    /// <summary>A step fails if it multiplies the residual by this, or finds nothing new or finite. It is then cut to a share.</summary>
    private const double BlowUp = 1e9, RetreatShare = 0.3;

    private const int MostRetreats = 12;

    /// <summary>
    /// No step is longer than this many widths of the region, which widens only where a step brings this share of the fall that it
    /// aimed for. Where the residual is flat, an open domain would otherwise let the steps run away.
    /// </summary>
    private const double LongestStep = 4, SufficientFall = 0.25;

    private readonly SecantMixture _mixture = new(window);
    private readonly double[] _scratch = new double[window.Width], _move = new double[space.Dimension];

    // The width of the region that the points lie in, and β: the multiple of what is left by which to step.
    private double _width, _damping;
    private double _curvature;

    // How much of the last step was taken.
    private double _share;

    /// <summary>The length of the noise in f, if it is known to have any.</summary>
    public double Noise { get; init; }

    /// <summary>Runs until <paramref name="patience"/> evaluations in a row fail to halve the residual.</summary>
    /// <param name="start">Where to step from.</param>
    /// <param name="earlier">Other samples to mix, oldest first.</param>
    /// <param name="patience">At least 1.</param>
    /// <param name="scale">The least size to assume for the points.</param>
    public IEnumerable<PointSource> Run(Sample start, IEnumerable<Sample> earlier, int patience, double scale)
    {
        Begin(start, earlier, scale);
        var progress = new Progress(start.Size);
        var stale = 0;
        var retreats = 0;
        while (progress.Waited < patience && stale < MostStaleSteps && retreats < MostRetreats && window.Current.Size > 0)
        {
            yield return retreats == 0 ? AimAtMixture() : Retreat(retreats);
            var latest = space.Latest;
            var hasFallen = progress.Note(latest.Size);
            if (latest.IsRepeat || !(latest.Size < BlowUp * window.Current.Size))
            {
                retreats++;
                continue;
            }

            var secant = window.SecantTo(latest);
            stale = hasFallen || Noise > 0 ? 0 : stale + (secant.IsNewDirection ? 0 : 1);
            if (retreats == 0 && _share == 1 && Noise == 0)
            {
                TensorPrimitives.Add<double>(window.Residual, secant.Change, _scratch);
                AdaptCurvature(latest.Size);
                AdaptDamping(residual: _scratch);
            }

            if (latest.Size < (1 - (SufficientFall * _share)) * window.Current.Size)
            {
                _width = Math.Max(_width, 2 * Vectors.Largest(latest.Point));
            }

            window.Add(latest, becomesCurrent: true);
            retreats = 0;
        }
    }

    private void Begin(Sample start, IEnumerable<Sample> earlier, double scale)
    {
        _width = 2 * Math.Max(scale, start.Magnitude);
        _curvature = Caution;
        _damping = 1;
        window.Reset(start);
        foreach (var sample in earlier)
        {
            window.SecantTo(sample);
            window.Add(sample, becomesCurrent: false);
        }
    }

    private PointSource AimAtMixture()
    {
        _mixture.Factorise(window.Secants, double.PositiveInfinity, _curvature / _width, Noise + (Caution * window.Current.RoundingError));
        _mixture.Solve(window.Residual);
        TensorPrimitives.MultiplyAdd<double>(_mixture.Residual, -_damping, _mixture.Step, _scratch);
        if (window.Secants.Count == 0)
        {
            // Exactly f(x), which may be exactly the answer.
            TensorPrimitives.Negate<double>(window.Current.Residual, _move);
        }
        else
        {
            window.Expand(_scratch, _move);
        }

        _share = Math.Min(1, LongestStep * _width / Vectors.Largest(_move));
        space.Aim(window.Current.Point, _share, _move);
        return window.Secants.Count == 0 ? PointSource.Iteration : PointSource.Anderson;
    }

    private PointSource Retreat(int retreats)
    {
        space.Aim(window.Current.Point, _share * Math.Pow(RetreatShare, retreats), _move);
        return space.Latest.IsFinite ? PointSource.Anderson : PointSource.Retreat;
    }

    // Whatever the residual exceeds the mixture's by is put down to curvature.
    private void AdaptCurvature(double size)
    {
        if (Scalars.IsPositive(_mixture.Sensitivity))
        {
            var seen = Caution * Math.Max(0, size - Vectors.Length(_mixture.Residual)) / _mixture.Sensitivity * _width;
            var change = Math.Clamp(Math.Sqrt(seen / _curvature), 1 / CurvatureFall, CurvatureRise);
            _curvature = Math.Clamp(_curvature * change, LeastCurvature, MostCurvature);
        }
    }

    // A lazy map needs a longer step, up to the width of the region, and a steep map a shorter one.
    private void AdaptDamping(ReadOnlySpan<double> residual)
    {
        var left = Vectors.Length(_mixture.Residual);
        var effect = TensorPrimitives.Distance(residual, _mixture.Residual) / left;
        if (effect < LeastEffect)
        {
            _damping = Math.Min(_damping * Math.Min(WantedEffect / effect, MostLengthening), _width / left);
        }
        else if (effect > MostEffect && _damping > 1)
        {
            _damping = Math.Max(_damping / Math.Min(effect, MostShortening), 1);
        }
        else if (effect > MostEffect && left > window.Current.Size / 2)
        {
            _damping /= Math.Min(effect, MostShortening);
        }
    }
}
