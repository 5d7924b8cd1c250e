using LpService.Solver.Numerics;

namespace LpService.Solver.Acceleration;

/// <summary>
/// How far pseudo-transient continuation may step: a stride in plain iterations, and a trust radius. The model earns both by
/// predicting the residual. A miss is the error of a prediction, as a share of the residual before the step.
/// </summary>
internal sealed class StepControl
{
    /// <summary>Short, since an unstable direction must show itself before a step can land on the saddle that it leads from.</summary>
    private const double FirstStride = 1;

    /// <summary>Steps lengthen fast below the first miss, and shorten above the second. Above the third they are rejected.</summary>
    private const double GoodMiss = 0.2, BadMiss = 0.6, RejectedMiss = 1.2;

    /// <summary>The factors by which steps lengthen: after a fair prediction, and at least and at most after a good one.</summary>
    private const double FairGain = 1.5, LeastGoodGain = 3, MostGain = 1e3;

    /// <summary>What a bad prediction divides the stride by, and the share of a damped plain step that it always leaves.</summary>
    private const double BadLoss = 3, ShortestStride = 0.25;

    /// <summary>The least and the most of a rejected step's length that the radius keeps.</summary>
    private const double LeastKept = 0.01, MostKept = 0.5;

    /// <summary>How much an unstable mode may grow in one step, as an exponent: always, and where the model is exact.</summary>
    private const double LeastGrowth = 0.5, MostGrowth = 4;

    /// <summary>A first, plain step is rejected if it multiplies the residual by this.</summary>
    private const double RejectedRise = 3;

    /// <summary>What the radius is divided by at each further step that gives no secant.</summary>
    private const double RepeatedRetreat = 8;

    /// <summary>After a blow-up the radius is at most this share of the point's size.</summary>
    private const double ShareAfterBlowUp = 0.1;

    private double _stride = FirstStride, _radius = double.PositiveInfinity;

    // The last miss, with no allowance for the part of the step that the model did not cover.
    private double _wholeMiss = 1;

    public double Miss { get; private set; } = 1;

    /// <param name="growth">The rate of the fastest unstable mode, or 0.</param>
    public double Stride(double growth)
    {
        // The miss grows about as the square of the step, and the step as the mode.
        var exponent = Math.Clamp(Math.Log(GoodMiss / _wholeMiss) / 2, LeastGrowth, MostGrowth);
        return growth > 0 ? Math.Min(_stride, exponent / growth) : _stride;
    }

    /// <summary>The share of a step of this length that lies within the radius.</summary>
    public double Share(double length) => length > _radius ? _radius / length : 1;

    /// <summary>Follows a step that gave no secant.</summary>
    /// <param name="length">How far it would have gone.</param>
    /// <param name="size">If it blew up, the size of the point that it left. Otherwise 0.</param>
    public void Retreat(double length, double size)
    {
        _radius = Math.Min(_radius, length) * (double.IsFinite(Miss) ? MostKept : 1 / RepeatedRetreat);
        _radius = size > 0 ? Math.Min(_radius, ShareAfterBlowUp * size) : _radius;
        Miss = double.PositiveInfinity;
    }

    /// <inheritdoc cref="Judge"/>
    public bool JudgePlainStep(double length, double rise, double miss, double wholeMiss)
    {
        Miss = miss;
        _wholeMiss = wholeMiss;
        _radius = rise < RejectedRise ? double.PositiveInfinity : Shortened(length, rise);
        return rise < RejectedRise;
    }

    /// <summary>Whether to accept a step.</summary>
    /// <param name="stride">The stride that it took.</param>
    /// <param name="damping">The length of a damped plain step, in plain ones.</param>
    /// <param name="length">How far it went.</param>
    /// <param name="rise">What it multiplied the residual by.</param>
    /// <param name="miss">The miss, less what its part outside the model explains.</param>
    /// <param name="wholeMiss">The whole miss.</param>
    public bool Judge(double stride, double damping, double length, double rise, double miss, double wholeMiss)
    {
        Miss = miss;
        _wholeMiss = wholeMiss;
        if (miss <= BadMiss)
        {
            var gain = miss < GoodMiss ? Math.Clamp(GoodMiss / wholeMiss, LeastGoodGain, MostGain) : FairGain;
            _stride = Math.Clamp(gain * stride, _stride, Rounding.LongestStride);
            _radius = Math.Max(_radius, gain * length);
            return true;
        }

        var isAccepted = miss < RejectedMiss || rise < 1;
        _stride = Math.Max(stride / BadLoss, ShortestStride * Math.Min(damping, 1));
        _radius = isAccepted ? _radius : Shortened(length, miss);
        return isAccepted;
    }

    private static double Shortened(double length, double miss) => length * Math.Clamp(1 / Math.Sqrt(miss), LeastKept, MostKept);
}
