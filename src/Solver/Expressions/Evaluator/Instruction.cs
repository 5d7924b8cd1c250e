using LpService.Solver.Expressions.Shapes;
using LpService.Solver.Expressions.Syntax;

namespace LpService.Solver.Expressions.Evaluator;

/// <summary>One step of an evaluation: it reads the outputs of earlier steps and fills its own. Matrices are stored row by row.</summary>
internal abstract class Instruction(ArrayShape shape, params Instruction[] inputs)
{
    public Instruction[] Inputs { get; } = inputs;

    /// <summary>The length of the output.</summary>
    public int Length { get; } = shape.Length;

    /// <summary>Where the result goes. Unless it <see cref="IsKnown"/>, later steps reuse the array.</summary>
    public double[] Output { get; set; } = [];

    /// <summary>The subexpression that this computes.</summary>
    public TextSpan Span { get; set; }

    /// <summary>Whether the output was fixed when compiling.</summary>
    public bool IsKnown { get; set; }

    public bool DependsOnX { get; set; }

    /// <summary>Whether the result depends on this step.</summary>
    public bool IsNeeded { get; set; }

    /// <summary>The step after which the output may be overwritten, or null if it must be kept.</summary>
    public Instruction? LastReader { get; set; }

    /// <summary>Which of the tape's arrays holds the output.</summary>
    public int ArrayNumber { get; set; }

    /// <summary>Whether the output may be written over an input of the same length.</summary>
    public virtual bool WorksInPlace => false;

    public abstract void Run();

    /// <summary>The earlier culprit that makes an entry of the output non-finite, or null if the fault arose here.</summary>
    public virtual Culprit? Inherit(int entry, NonFiniteTrace trace) =>
        Inputs.Select(trace.First).FirstOrDefault(culprit => culprit is not null);
}

/// <summary>Values that come from outside: x, a parameter or a literal.</summary>
internal sealed class GivenValues(ArrayShape shape) : Instruction(shape)
{
    public override void Run()
    {
    }
}

/// <summary>start, start + step, and so on.</summary>
internal sealed class Progression(ArrayShape shape, double start, double step) : Instruction(shape)
{
    public override void Run()
    {
        var output = Output;
        for (var i = 0; i < output.Length; i++)
        {
            output[i] = start + (i * step);
        }
    }
}

/// <summary>The inputs, end to end.</summary>
internal sealed class Concatenation(ArrayShape shape, Instruction[] parts) : Instruction(shape, parts)
{
    private int[]? _doubledEnds;

    public override void Run()
    {
        var (output, offset) = (Output, 0);
        foreach (var part in Inputs)
        {
            if (part.Length == 1)
            {
                output[offset] = part.Output[0];
            }
            else
            {
                part.Output.CopyTo(output.AsSpan(offset));
            }

            offset += part.Length;
        }
    }

    public override Culprit? Inherit(int entry, NonFiniteTrace trace)
    {
        // Doubled ends never equal the odd key, so the search gives the first part that ends after the entry.
        var end = 0;
        _doubledEnds ??= [.. Inputs.Select(part => 2 * (end += part.Length))];
        var owner = ~Array.BinarySearch(_doubledEnds, (2 * entry) + 1);
        return trace.At(Inputs[owner], entry - (_doubledEnds[owner] / 2) + Inputs[owner].Length);
    }
}
