using System.Numerics.Tensors;
using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// For an iteration that only rises, such as value iteration on an undiscounted game. It wants the least of a continuum of fixed
/// points, and nothing would bring back a step that overshoots. So this keeps a lower bound b, and takes Anderson steps on the proximal
/// point problem r(x) + (x − b)/τ = 0 (Rockafellar, 1976), whose one solution lies between b and the answer. A falling iteration is
/// the mirror image.
/// </summary>
internal sealed class ProximalPoint(SearchSpace space, SecantWindow window)
{
    /// <summary>Plain steps that must rise and not expand, before f is taken for such a map.</summary>
    private const int PlainSteps = 2;

    /// <summary>τ at first, and what it is multiplied or divided by when a problem is solved quickly or not at all.</summary>
    private const double FirstStride = 10, Gain = 1.5, Loss = 3;

    /// <summary>Evaluations that one problem should take.</summary>
    private const int StepsPerProblem = 3;

    /// <summary>
    /// Near ties between actions spoil longer strides. They are taken only while a problem leaves this share of the residual.
    /// </summary>
    private const double UsualStride = 50, SlowFall = 0.7;

    /// <summary>By this stride the steps no longer move, and f is not such a map after all.</summary>
    private const double ShortestStride = 0.01;

    /// <summary>Old secants belong to other actions, so few are mixed, with a penalty of this share of the residual.</summary>
    private const int Memory = 15;

    private const double Penalty = 0.1;

    /// <summary>Evaluations without the residual halving, beside two for each coordinate that the rise may have to reach.</summary>
    private const int Patience = 100;

    private readonly SecantMixture _mixture = new(window);
    private readonly double[] _move = new double[space.Dimension];
    private readonly double[] _residual = new double[window.Width], _step = new double[window.Width];

    // 1 if the iteration rises, and −1 if it falls.
    private int _sign;

    /// <summary>Whether f moves every coordinate one way, and some not at all. With none at rest there is no sign of a continuum.</summary>
    public static bool Suits(Sample start) => start.Residual.Contains(0) && (Moves(start, 1) || Moves(start, -1));

    public IEnumerable<PointSource> Run(Sample start)
    {
        _sign = Moves(start, 1) ? 1 : -1;
        window.Reset(start);
        for (var k = 0; k < PlainSteps; k++)
        {
            var before = Vectors.Largest(window.Current.Residual);
            space.Aim(window.Current.Point, -1, window.Current.Residual);
            yield return PointSource.Iteration;
            var latest = space.Latest;
            var rounding = MonotoneBound.Roundings * latest.RoundingError;
            if (!latest.IsFinite || !Moves(latest, _sign) || Vectors.Largest(latest.Residual) > before + rounding)
            {
                yield break;
            }

            Accept();
        }

        foreach (var source in SolveProblems())
        {
            yield return source;
        }
    }

    /// <summary>Whether f raises every coordinate, for a sign of 1, or lowers it, up to rounding.</summary>
    public static bool Moves(Sample sample, int sign) =>
        (sign > 0 ? TensorPrimitives.Max<double>(sample.Residual) : -TensorPrimitives.Min<double>(sample.Residual))
        <= MonotoneBound.Roundings * sample.RoundingError;

    private IEnumerable<PointSource> SolveProblems()
    {
        var bound = new MonotoneBound(window.Current, _sign);
        var progress = new Progress(window.Current.Size);
        var lastSize = window.Current.Size;
        var steps = 0;
        for (var stride = FirstStride; stride > ShortestStride && progress.Waited < Patience + (2 * Waits.ToSpan(space.Freedom));)
        {
            Aim(bound.Point, stride);
            yield return PointSource.Anderson;
            var latest = space.Latest;
            if (!latest.IsFinite)
            {
                yield break;
            }

            Accept();
            progress.Note(latest.Size);
            if (bound.TryRaise(latest))
            {
                var wantsLonger = stride < UsualStride || latest.Size > SlowFall * lastSize;
                stride *= wantsLonger && steps < StepsPerProblem ? Gain : 1;
                lastSize = latest.Size;
                steps = 0;
            }
            else if (++steps % StepsPerProblem == 0)
            {
                stride /= Loss;
            }
        }
    }

    private void Accept()
    {
        window.SecantTo(space.Latest);
        window.Add(space.Latest, becomesCurrent: true);
    }

    // Predicts f at the mixture, and then steps to (b + τ·f)/(1 + τ), which is the proximal problem as a fixed point.
    private void Aim(double[] bound, double stride)
    {
        var current = window.Current;
        TensorPrimitives.Subtract<double>(current.Point, bound, _move);
        window.Project(_move, _residual);
        TensorPrimitives.MultiplyAdd<double>(_residual, 1 / stride, window.Residual, _residual);
        _mixture.Factorise(window.Secants.Take(Memory), stride, curvature: 0, Penalty * Vectors.Length(_residual));
        _mixture.Solve(_residual);

        // f changes by Sγ − Yγ.
        TensorPrimitives.Subtract<double>(_mixture.Residual, _residual, _step);
        TensorPrimitives.Subtract<double>(_mixture.Step, _step, _step);
        window.Expand(_step, _move);
        for (var i = 0; i < _move.Length; i++)
        {
            var rise = Math.Max(0, _sign * (current.Image(i) + _move[i] - bound[i]));
            space.Target[i] = bound[i] + (_sign * rise * stride / (1 + stride));
        }

        space.Set.Project(space.Target);
    }
}
