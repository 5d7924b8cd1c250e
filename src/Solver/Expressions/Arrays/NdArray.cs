using LpService.Solver.Expressions.Graph;
using LpService.Solver.Expressions.Text;

namespace LpService.Solver.Expressions.Arrays;

/// <summary>NumPy's dtype, as far as it changes a value. Every entry is held as a double. A later kind can hold an earlier one.</summary>
internal enum Kind
{
    Boolean,
    Whole,
    Real,
}

/// <summary>
/// A NumPy array while compiling: a view of some storage. With no axes it is a number, which shares its storage with nothing.
/// The operators are those of plain arithmetic, for lowering functions. The language's own are in the library.
/// </summary>
internal sealed class NdArray : Value
{
    public NdArray(GraphBuilder graph, Node node, int[] shape, Kind kind)
        : this(new Storage(graph, node) { IsRowMajor = shape.Length < 2 }, Layout.RowMajor(shape), kind) => graph.Size(shape);

    private NdArray(Storage storage, Layout layout, Kind kind)
    {
        Storage = storage;
        Layout = layout;
        Kind = kind;
    }

    public Storage Storage { get; }

    public Layout Layout { get; }

    public Kind Kind { get; }

    public GraphBuilder Graph => Storage.Graph;

    public int[] Shape => Layout.Shape;

    public int Rank => Layout.Rank;

    public int Length => Layout.Length;

    /// <summary>The present entries, in row-major order.</summary>
    public Node Node => Storage.Read(Layout);

    public bool IsConstant => Node.Stage == Stage.Constant;

    /// <summary>Whether NumPy is sure to hold it row by row, and so too whatever is computed entry by entry from such arrays.</summary>
    public bool IsRowMajor => Rank < 2 || (Storage is { IsRowMajor: true, IsStandIn: false } && Layout.IsContiguous);

    public static NdArray operator -(NdArray a) => a.Map(Functions.Negate, Larger(a.Kind, Kind.Whole));

    public static NdArray operator +(NdArray a, NdArray b) => a.Combine(Functions.Add, b, Kind.Whole);

    public static NdArray operator -(NdArray a, NdArray b) => a.Combine(Functions.Subtract, b, Kind.Whole);

    public static NdArray operator *(NdArray a, NdArray b) => a.Combine(Functions.Multiply, b, Kind.Whole);

    public static NdArray operator /(NdArray a, NdArray b) => a.Combine(Functions.Divide, b, Kind.Real);

    public static NdArray operator +(NdArray a, double b) => b == 0 ? a.As(Larger(a.Kind, Kind.Whole)) : a + a.Graph.Scalar(b);

    public static NdArray operator -(NdArray a, double b) => a - a.Graph.Scalar(b);

    public static NdArray operator -(double a, NdArray b) => b.Graph.Scalar(a) - b;

    public static NdArray operator *(NdArray a, double b) => b == 1 ? a + 0 : a * a.Graph.Scalar(b);

    public static NdArray operator /(NdArray a, double b) => a / a.Graph.Scalar(b);

    public static NdArray operator /(double a, NdArray b) => b.Graph.Scalar(a) / b;

    public static Kind Larger(Kind a, Kind b) => a > b ? a : b;

    /// <summary>Another view of the same storage.</summary>
    public NdArray Viewed(int offset, int[] shape, int[] strides)
    {
        Graph.Size(shape);
        var layout = new Layout(offset, shape, strides);
        if (shape.Length == 0)
        {
            return new NdArray(Graph, Storage.Read(layout), shape, Kind);
        }

        return new NdArray(Rank == 0 ? Copy().Storage : Storage, layout, Kind);
    }

    /// <summary>The same entries in new storage, under a shape of the same length. It copies nothing at run time.</summary>
    public NdArray Shaped(params int[] shape) => new(Graph, Node, shape, Kind);

    public NdArray Copy() => Shaped(Shape);

    public NdArray Flat() => Shaped(Length);

    /// <summary>Declares that this new array is laid out row by row in NumPy too.</summary>
    public NdArray InRowMajorOrder()
    {
        Storage.IsRowMajor = true;
        return this;
    }

    /// <summary>A copy of another kind, as astype gives it.</summary>
    public NdArray As(Kind kind) => (Kind, kind) switch
    {
        (not Kind.Boolean, Kind.Boolean) => this.EqualTo(Graph.Scalar(0)).Not(),
        (Kind.Real, Kind.Whole) => this.Map(Functions.Truncate, kind).WithoutNegativeZero(),
        _ => new NdArray(Graph, Node, Shape, kind),
    };

    public override NdArray ToArray(GraphBuilder graph, TextSpan span) => this;

    public override Series ToSeries(GraphBuilder graph, TextSpan span) =>
        Rank == 0 ? base.ToSeries(graph, span) : new Series(() => Shape[0], index => this.At(0, index));

    public override string ToString() => Shapes.Describe(Shape);
}
