using ScottPlot;

namespace Dwell.Cli.Output;

internal enum Stroke
{
    Solid,

    /// <summary>A dashed grey line, for a setpoint or a limit.</summary>
    Reference,

    /// <summary>Dots, for measured data.</summary>
    Points,
}

/// <summary>One set of axes of a <see cref="Chart"/>.</summary>
internal sealed class ChartPanel(string yLabel, float height)
{
    private const int MostPoints = 8000;

    // Okabe and Ito's colours, which stay apart for readers with a colour deficiency.
    private static readonly Color[] Palette = Color.FromHex(["#0072B2", "#D55E00", "#009E73", "#CC79A7", "#E69F00", "#56B4E9", "#000000"]);

    private readonly List<(string Label, Coordinates[] Points, Stroke Stroke, int Colour)> _series = [];

    public float Height => height;

    /// <summary>The vertical range; null to show all the data.</summary>
    public (double Low, double High)? Range { get; set; }

    public Alignment LegendPlace { get; set; } = Alignment.LowerRight;

    public double Left { get; private set; } = double.MaxValue;

    public double Right { get; private set; } = double.MinValue;

    /// <summary>Adds a series. Points that are not finite are left out.</summary>
    /// <param name="label">Its name in the legend; empty for none.</param>
    /// <param name="count">The number of points.</param>
    /// <param name="x">The position of point i.</param>
    /// <param name="y">Its value.</param>
    /// <param name="colour">The place in the palette.</param>
    /// <param name="stroke">How it is drawn.</param>
    public ChartPanel Add(string label, int count, Func<int, double> x, Func<int, double> y, int colour = 0, Stroke stroke = Stroke.Solid)
    {
        Coordinates[] points = [.. Thin(count, y).Select(i => new Coordinates(x(i), y(i))).Where(point => point.AreReal)];
        if (points.Length > 0)
        {
            Left = Math.Min(Left, points.Min(point => point.X));
            Right = Math.Max(Right, points.Max(point => point.X));
            _series.Add((label, points, stroke, colour));
        }

        return this;
    }

    public void Draw(Plot plot)
    {
        foreach (var (label, points, stroke, colour) in _series)
        {
            var series = plot.Add.Scatter(points, stroke == Stroke.Reference ? Colors.Gray : Palette[colour % Palette.Length]);
            series.LegendText = label;
            series.MarkerSize = stroke == Stroke.Points ? 3 : 0;
            series.LineWidth = stroke == Stroke.Points ? 0 : 1.6f;
            series.LinePattern = stroke == Stroke.Reference ? LinePattern.Dashed : LinePattern.Solid;
        }

        plot.YLabel(yLabel);
        plot.Legend.Alignment = LegendPlace;
        plot.Axes.AutoScale();
        if (Range is var (low, high))
        {
            plot.Axes.SetLimitsY(low, high);
        }
    }

    /// <summary>Keeps the lowest and highest point of each stretch, so that a long run draws quickly and loses no peak.</summary>
    private static IEnumerable<int> Thin(int count, Func<int, double> y)
    {
        int stretch = count <= MostPoints ? 1 : 2 * count / MostPoints;
        for (int start = 0; start < count; start += stretch)
        {
            int lowest = start;
            int highest = start;
            for (int i = start + 1; i < Math.Min(count, start + stretch); i++)
            {
                lowest = y(i) < y(lowest) || double.IsNaN(y(lowest)) ? i : lowest;
                highest = y(i) > y(highest) || double.IsNaN(y(highest)) ? i : highest;
            }

            yield return Math.Min(lowest, highest);
            if (lowest != highest)
            {
                yield return Math.Max(lowest, highest);
            }
        }
    }
}
