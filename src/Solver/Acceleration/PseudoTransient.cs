using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// Pseudo-transient continuation (Kelley and Keyes, 1998) on a secant model. It treats the iteration as the flow x′ = −r(x), and
/// takes implicit Euler steps, each of which stands for a stride of many plain iterations and costs one evaluation. With an endless
/// stride it would be Anderson's method, which is drawn as strongly to the fixed points that the iteration runs away from.
/// </summary>
internal sealed class PseudoTransient
{
    /// <summary>
    /// The most that an unstable mode may grow in one implicit Euler substep, as an exponent. At 1 the step would reverse the flow,
    /// and well before that it would favour the fastest mode, which changes the basin that the search falls into.
    /// </summary>
    private const double GrowthPerSubstep = 0.1;

    /// <summary>Plain iteration is unstable where the residual's slope is above the first, and wastefully slow below the second.</summary>
    private const double SteepSlope = 2, LazySlope = 0.1;

    /// <summary>The share of the residual that a lengthened step on a lazy map is meant to remove.</summary>
    private const double LazyEffect = 0.3;

    /// <summary>A secant over which the residual grows by this factor says nothing of the slope at its near end.</summary>
    private const double UselessRise = 1e3;

    /// <summary>Steps in a row that give no secant.</summary>
    private const int MostFailures = 16;

    private readonly SearchSpace _space;
    private readonly SecantWindow _window;
    private readonly SecantMixture _mixture;
    private readonly SecantModel _model;
    private readonly StepControl _control = new();
    private readonly CoordinateScales _scales;
    private readonly Walls _walls;
    private readonly double[] _step, _move;

    // β: the multiple of the residual by which to step where the model knows nothing.
    private double _damping = 1;
    private double _stride;

    public PseudoTransient(SearchSpace space, SecantWindow window, Sample start, bool isWild)
    {
        _space = space;
        _window = window;
        _mixture = new SecantMixture(window);
        _model = new SecantModel(window, start);
        _scales = new CoordinateScales(window);
        _walls = new Walls(space.Set, start);
        _step = new double[window.Width];
        _move = new double[space.Dimension];
        Watch = new FlowWatch(start, isWild, space.Freedom);
        window.Reset(start);
        _scales.Update();
    }

    /// <summary>What has become of the flow.</summary>
    public FlowWatch Watch { get; }

    /// <summary>Where the flow has got to.</summary>
    public Sample Current => _window.Current;

    private bool IsFirstStep => _window.Secants.Count == 0;

    /// <summary>Runs until the flow diverges or stalls.</summary>
    public IEnumerable<PointSource> Run()
    {
        for (var failures = 0; failures < MostFailures && !Watch.HasDiverged && !Watch.HasStalled && Current.Size > 0;)
        {
            if (IsFirstStep)
            {
                AimAtImage();
            }
            else
            {
                AimAlongFlow();
            }

            yield return IsFirstStep ? PointSource.Iteration : PointSource.Anderson;
            var latest = _space.Latest;
            var isNew = !latest.IsRepeat || (IsFirstStep && !latest.Point.SequenceEqual(Current.Point));
            if (isNew && latest.Size < UselessRise * Current.Size)
            {
                Learn(latest);
                failures = 0;
            }
            else
            {
                _control.Retreat(Vectors.Length(_step), latest.IsFinite && isNew ? Vectors.Length(Current.Point) : 0);
                failures++;
            }
        }
    }

    private void AimAtImage()
    {
        TensorPrimitives.Negate<double>(_window.Residual, _step);
        _space.Aim(Current.Point, -_control.Share(Vectors.Length(_step)), Current.Residual);
    }

    // The implicit step, and then a damped plain one from where it ends, which finds the model its next direction.
    private void AimAlongFlow()
    {
        _model.Fit();
        _damping = Damping();
        _stride = _control.Stride(_model.Growth);
        var substeps = Math.Max(1, (int)Math.Round(_stride * _model.Growth / GrowthPerSubstep));
        _mixture.Factorise(_model.Secants, _stride / substeps, curvature: 0, noise: 0);
        _mixture.Solve(_window.Residual, substeps);
        TensorPrimitives.MultiplyAdd<double>(_mixture.Residual, -Math.Min(_damping, _stride), _mixture.Step, _step);

        var share = _control.Share(Vectors.Length(_step));
        _window.Expand(_step, _move);
        TensorPrimitives.MultiplyAdd<double>(_move, share, Current.Point, _space.Target);

        // The image of a steep map lies far beyond where the flow goes, and is no guide.
        if (_damping >= 1)
        {
            _walls.KeepOff(Current, share < 1 ? 1 : _control.Miss, _space.Target);
        }

        _space.Set.Project(_space.Target);
    }

    private double Damping() => _model.Steepness switch
    {
        _ when _model.Secants.Count == 0 => _damping,
        var slope when slope > SteepSlope => 1 / slope,
        var slope when slope < LazySlope => Math.Min(LazyEffect / slope, Math.Max(1, _control.Stride(growth: 0))),
        _ => 1,
    };

    // A step that is rejected still leaves its secant.
    private void Learn(Sample latest)
    {
        var secant = _window.SecantTo(latest);
        var length = Vectors.Length(secant.Step);
        var size = Vectors.Length(_window.Residual);
        TensorPrimitives.Add<double>(_window.Residual, secant.Change, _step);
        var rise = Vectors.Length(_step) / size;
        var (error, unexplained) = _model.Check(secant, IsFirstStep ? 0 : _mixture.Sensitivity);
        var isAccepted = IsFirstStep
            ? _control.JudgePlainStep(length, rise, unexplained / size, error / size)
            : _control.Judge(_stride, _damping, length, rise, unexplained / size, error / size);

        Watch.Note(latest, Current, _model);
        _window.Add(latest, isAccepted);
        if (isAccepted)
        {
            Watch.NoteAccepted(latest, length, rise);
            _walls.Note(latest);
            _scales.Update();
        }
    }
}
