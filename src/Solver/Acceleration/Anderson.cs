using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Anderson acceleration: mix the latest points so that their residuals cancel, and step along what is left. Far samples are
/// trusted less, by a curvature that is learnt from how well each mixture predicted its residual, so a dependent or stale
/// history needs no restart. The constants were tuned on the families in benchmarks/comparison_maps.py.
/// </summary>
internal sealed class Anderson(ScaledSpace space)
{
    private const int MostRetreats = 12, MostRepeats = 3;

    /// <summary>Steps that neither halve the residual nor show a new direction. Waiting longer helps only while the span grows.</summary>
    private const int MostStaleSteps = 8;

    /// <summary>The share of the curvature seen, and of the worst rounding, that a sample is charged with.</summary>
    private const double Caution = 0.03;

    // Room for a linear map to be solved exactly, unless a step would then cost much more than an evaluation.
    private readonly SecantWindow _window =
        new(space.Dimension, Math.Min(space.Freedom + 3, Math.Clamp(40_000 / space.Dimension, 20, 160)));
    private readonly double[] _point = new double[space.Dimension], _left = new double[space.Dimension];
    private readonly Sample _current = new(space.Dimension);
    private double _curvature, _stride;

    /// <summary>How many samples it can hold.</summary>
    public int Memory => _window.Capacity;

    /// <summary>Runs until <paramref name="patience"/> evaluations in a row fail to halve the residual.</summary>
    public IEnumerable<PointSource> Run(Sample start, IEnumerable<Sample> earlier, int patience)
    {
        Begin(start, earlier);
        var (progress, repeats, stale) = (new Progress(start.Size), 0, 0);
        while (progress.Waited < patience && stale < MostStaleSteps && repeats < MostRepeats && _current.Size > 0)
        {
            var doubt = repeats == 0 ? AimByMixture() : AimAlongResidual(stride: 1.0 / repeats);
            yield return _window.Count > 1 && repeats == 0 ? PointSource.Anderson : PointSource.Iteration;
            var retreats = 0;
            for (; !space.Latest.IsFinite && retreats < MostRetreats; retreats++)
            {
                progress.Note(space.Latest.Size);
                TensorPrimitives.Lerp<double>(_current.Point, _point, retreats < 2 ? 0.5 : 0.2, _point);
                space.Aim(_point);
                yield return PointSource.Retreat;
            }

            stale = progress.Note(space.Latest.Size) ? 0 : stale + (_window.Novelty < 1e-6 ? 1 : 0);
            if (space.Latest.IsRepeat || !space.Latest.IsFinite)
            {
                repeats++;
                continue;
            }

            if (retreats == 0 && repeats == 0)
            {
                AdaptCurvature(doubt);
                AdaptStride();
            }

            Accept(space.Latest);
            repeats = 0;
        }
    }

    private void Begin(Sample start, IEnumerable<Sample> earlier)
    {
        (_curvature, _stride) = (Caution, 1);
        _window.Clear();
        foreach (var sample in earlier)
        {
            _window.Add(sample);
        }

        Accept(start);
    }

    private void Accept(Sample sample)
    {
        _current.CopyFrom(sample);
        _window.Add(sample);
    }

    private double AimByMixture()
    {
        var doubt = _window.Mix(_curvature, Caution * ScaledSpace.Noise(_current), _point, _left);
        TensorPrimitives.MultiplyAdd<double>(_left, -_stride, _point, _point);
        space.Aim(_point);
        return doubt;
    }

    private double AimAlongResidual(double stride)
    {
        TensorPrimitives.MultiplyAdd<double>(_current.Residual, -stride, _current.Point, _point);
        space.Aim(_point);
        return 0;
    }

    // Whatever the residual exceeds the mixture's by is put down to curvature.
    private void AdaptCurvature(double doubt)
    {
        if (doubt is > 0 and < double.PositiveInfinity)
        {
            var seen = Caution * Math.Max(0, space.Latest.Size - Vectors.Length(_left)) / doubt;
            _curvature = Math.Clamp(_curvature * Math.Clamp(Math.Sqrt(seen / _curvature), 1.0 / 6, 4), 1e-9, 1);
        }
    }

    // The step along what the mixture left should change the residual by about as much. A lazy map needs a longer one, up to the
    // size of the domain, and a steep map a shorter one.
    private void AdaptStride()
    {
        var left = Vectors.Length(_left);
        var effect = space.Distance(space.Latest.Residual, _left) / left;
        if (effect < 0.1)
        {
            _stride = Math.Min(_stride * Math.Min(0.5 / effect, 1e6), 1 / left);
        }
        else if (effect > 4 && (_stride > 1 || left > _current.Size / 2))
        {
            _stride = Math.Max(_stride / Math.Min(effect, 10), _stride > 1 ? 1 : 0);
        }
    }
}
