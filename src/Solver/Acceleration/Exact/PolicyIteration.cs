using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration.Exact;

/// <summary>
/// Newton's method with whole steps, for a map with no fixed point that repels. With the active branch of each maximum it is Howard's
/// policy iteration. Its residual rises on the way, so a step is judged by how f bends instead: if to one side everywhere, the policy has
/// improved. Each step is shifted by 1/stride, which keeps it from drifting along a line of fixed points, and the stride grows as needed.
/// </summary>
internal sealed class PolicyIteration(SearchSpace space, NewtonModel model, PlainSteps plain)
{
    /// <summary>
    /// The first stride. For an affine map it is as long as it can be before rounding, times the stride, would show as drift.
    /// </summary>
    private const double FirstStride = 100, AffineStride = 1e8;

    /// <summary>The stride is long enough once it leaves this share of the residual.</summary>
    private const double SmallLeftover = 1e-3;

    /// <summary>What the stride is at least multiplied by after a good step, and divided by after a bad one or a failed solve.</summary>
    private const double LeastGain = 10, Loss = 3, LossOnFailure = 100;

    /// <summary>A step is good, even if f bends both ways, if the bend is below this share of the residual.</summary>
    private const double GoodMiss = 0.5;

    /// <summary>
    /// A solve leaves this share of the last miss, within these limits. A policy that will change is not worth evaluating exactly.
    /// </summary>
    private const double Forcing = 0.1, LeastAccuracy = 1e-2, MostAccuracy = 1e-4;

    /// <summary>
    /// What may be spent without the residual halving, and the prices of a step that improves the policy, any other, and a failure.
    /// </summary>
    private const int Patience = 2000, ImprovingPrice = 1, OtherPrice = 100, FailurePrice = 600;

    private double _stride, _miss;

    /// <summary>Runs until it stalls, or meets a Jacobian for which the condition fails.</summary>
    /// <param name="holds">Asked before each step.</param>
    /// <param name="isQuick">For a map that may be of any kind: whether to give up soon, and take no plain steps.</param>
    public IEnumerable<PointSource> Run(Func<bool> holds, bool isQuick = false)
    {
        _stride = model.IsAffine ? AffineStride : FirstStride;
        _miss = model.IsAffine ? 0 : 1;
        var progress = new Progress(model.Current.Size);
        for (var spent = 0; spent < Patience && model.Current.Size > 0 && holds();)
        {
            var isSolved = model.TrySolve(_stride, model.Current.Residual, Math.Clamp(Forcing * _miss, MostAccuracy, LeastAccuracy));
            if (isSolved)
            {
                model.Aim();
                yield return PointSource.Newton;
            }

            if (!isSolved || !space.Latest.IsFinite || space.Latest.IsRepeat)
            {
                _stride /= LossOnFailure;
                spent += FailurePrice;
                continue;
            }

            var isImproving = Learn(space.Latest);
            if (progress.Note(model.Current.Size))
            {
                spent = 0;
                continue;
            }

            var isFutile = isQuick || model.IsAffine || model.IsAtRounding;
            var improvingPrice = isQuick ? OtherPrice : ImprovingPrice;
            var otherPrice = isFutile ? FailurePrice : OtherPrice;
            spent += isImproving ? improvingPrice : otherPrice;

            // A better policy is seen only one move away from where values have changed. Plain steps carry the news further.
            foreach (var source in isQuick || _miss < GoodMiss ? [] : plain.TakeUnchecked(model.StepCost))
            {
                yield return source;
            }
        }
    }

    // Moves to the sample, and says whether the policy has improved.
    private bool Learn(Sample latest)
    {
        var bend = model.Compare(latest);
        var leftover = model.Leftover(_stride);
        _miss = bend.Length / model.Current.Size;
        if (bend.IsOneSided || _miss < GoodMiss)
        {
            var gain = Math.Min(Math.Max(LeastGain, GoodMiss / _miss), Math.Max(1, leftover / SmallLeftover));

            // What is left at the end is rounding, which a longer stride would turn into drift.
            _stride = gain > 1 && model.IsAtRounding ? _stride : Math.Min(gain * _stride, Rounding.LongestStride);
        }
        else
        {
            _stride = latest.Size < model.Current.Size ? Math.Min(Loss * _stride, Rounding.LongestStride) : _stride / Loss;
        }

        model.Current.CopyFrom(latest);
        return bend.IsOneSided && _stride < Rounding.LongestStride;
    }
}
