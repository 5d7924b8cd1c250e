using System.Numerics.Tensors;

namespace LpService.Solver;

/// <summary>
/// Anderson acceleration: mix the latest points so that their residuals cancel, and step along what is left. Far samples are
/// trusted less, by a curvature that is learnt from how well each mixture predicted its residual, so a dependent or stale
/// history does no harm and needs no restart.
/// </summary>
internal sealed class Anderson(ScaledSpace space)
{
    private const int MostRetreats = 12, MostRepeats = 3;
    private static readonly double Lam = Knob.Of("LAM", 0.03), Adapt = Knob.Of("ADAPT", 0.03), Hi = Knob.Of("HI", 1), Extra = Knob.Of("EXTRA", 3),
        Nz = Knob.Of("NZ", 0.1), BUp = Knob.Of("BUP", 10), BDown = Knob.Of("BDOWN", 4), BMax = Knob.Of("BMAX", 1000), Up = Knob.Of("UP", 10), Dn = Knob.Of("DN", 3);

    // Room for a linear map to be solved exactly, unless that would cost much more than an evaluation.
    private readonly SecantWindow _window = new(space.Dimension, Math.Min(space.Freedom + (int)Extra, Math.Clamp(40_000 / space.Dimension, 20, 160)));
    private readonly double[] _point = new double[space.Dimension], _left = new double[space.Dimension];
    private readonly Sample _current = new(space.Dimension);
    private double _curvature, _stride;

    public int Memory => _window.Capacity;

    /// <summary>Offers a sample from elsewhere to the next run.</summary>
    public void Remember(Sample sample) => _window.Add(sample);

    /// <summary>Runs until <paramref name="patience"/> evaluations in a row fail to halve the residual.</summary>
    public IEnumerable<PointSource> Run(Sample start, int patience)
    {
        (_curvature, _stride) = (Lam, 1);
        Accept(start);
        var (progress, repeats) = (new Patience(start.Size), 0);
        while (progress.Waited < patience && repeats < MostRepeats && _current.Size > 0)
        {
            var doubt = repeats == 0 ? AimAtMixture() : AimAlongResidual(1.0 / repeats);
            yield return _window.Count > 1 && repeats == 0 ? PointSource.Anderson : PointSource.Iteration;
            var retreats = 0;
            for (; !space.Latest.IsFinite && retreats < MostRetreats; retreats++)
            {
                TensorPrimitives.Lerp<double>(_current.Point, _point, retreats < 2 ? 0.5 : 0.2, _point);
                space.Aim(_point);
                progress.Note(double.PositiveInfinity);
                yield return PointSource.Retreat;
            }

            progress.Note(space.Latest.Size);
            if (space.Latest.IsRepeat || !space.Latest.IsFinite)
            {
                repeats++;
                continue;
            }

            if (retreats == 0 && repeats == 0)
            {
                Adapt_(doubt);
            }

            Accept(space.Latest);
            repeats = 0;
        }

        _window.Clear();
    }

    private void Accept(Sample sample)
    {
        _current.CopyFrom(sample);
        _window.Add(sample);
    }

    private double AimAtMixture()
    {
        var doubt = _window.Mix(_curvature, Nz * space.Noise(_current), _point, _left);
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

    private void Adapt_(double doubt)
    {
        var (latest, left) = (space.Latest, Vectors.Length(_left));
        if (doubt > 0)
        {
            var seen = Adapt * Math.Max(0, latest.Size - left) / doubt;
            _curvature = Math.Clamp(_curvature * Math.Clamp(Math.Sqrt(seen / _curvature), 1 / Dn, Up), 1e-9, Hi);
        }

        // The step along what the mixture left should change the residual by about as much.
        var effect = TensorPrimitives.Distance<double>(latest.Residual, _left) / left;
        if (effect < 1 / BUp)
        {
            _stride = Math.Min(_stride * Math.Min(0.5 / effect, BMax), 1 / left);
        }
        else if (effect > BDown && (_stride > 1 || left > 0.5 * _current.Size))
        {
            _stride = Math.Max(_stride / Math.Min(effect, 10), _stride > 1 ? 1 : 0);
        }
    }
}
