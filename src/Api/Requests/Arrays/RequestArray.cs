using System.Text.Json.Serialization;
using LpService.Api.Parsing.Arrays;
using LpService.Solver;

namespace LpService.Api.Requests.Arrays;

/// <summary>A point or a parameter: written out, as triplets, or uploaded.</summary>
[JsonConverter(typeof(RequestArrayConverter))]
internal abstract class RequestArray(int[] shape)
{
    /// <summary>The length of each axis. A number has none.</summary>
    public int[] Shape => shape;

    /// <summary>The coordinates of a point, row by row.</summary>
    public virtual double[] Entries => throw new InvalidOperationException("The array is not a point.");

    /// <summary>The solver's copy, which is made once.</summary>
    /// <exception cref="ArgumentException">The solver does not take such an array. The message says why.</exception>
    public abstract Parameter ToParameter();
}

internal sealed class DenseArray(double[] entries, int[] shape, ParameterKind kind) : RequestArray(shape)
{
    private Parameter? _parameter;

    public override double[] Entries => entries;

    public ParameterKind Kind => kind;

    public override Parameter ToParameter() => _parameter ??= Parameter.FromArray(entries, Shape, kind);
}

internal sealed class SparseArray(Triplets triplets) : RequestArray([triplets.Rows, triplets.Columns])
{
    private Parameter? _parameter;

    public Triplets Triplets => triplets;

    public override Parameter ToParameter() =>
        _parameter ??= Parameter.Sparse(triplets.Rows, triplets.Columns, triplets.Row, triplets.Column, triplets.Data);
}

/// <summary>Stands in a request for a file that came with it. Read from the store, it has no content until its file is loaded.</summary>
internal sealed class UploadedArray(string part, string digest, int bytes, int[] shape) : RequestArray(shape)
{
    private double[]? _entries;
    private Parameter? _parameter;

    /// <summary>The name of the file's part, such as parameters.P.</summary>
    public string Part => part;

    /// <summary>The file's SHA-256, in hexadecimal.</summary>
    public string Digest => digest;

    public int Bytes => bytes;

    public override double[] Entries => _entries ?? throw NotLoaded();

    public override Parameter ToParameter() => _parameter ?? throw NotLoaded();

    public void LoadPoint(RequestArray content) => _entries = content.Entries;

    /// <summary>Keeps only the solver's copy.</summary>
    /// <inheritdoc cref="RequestArray.ToParameter"/>
    public void LoadParameter(RequestArray content) => _parameter = content.ToParameter();

    private InvalidOperationException NotLoaded() => new($"The file {part} is not loaded.");
}
