namespace ModelDsl.Data.Output.Report;

/// <summary>Axes around marks. Only the marks stretch with the page, so the labels are as legible on a phone.</summary>
internal static class Plot
{
    /// <param name="drawMarks">Draws in a box of 100 by 100, with y downwards.</param>
    public static void Draw(Html html, Axis x, Axis y, Action drawMarks)
    {
        var margin = y.Ticks.Max(tick => tick.Label.Length) + 1.5;
        html.Add($"<p class=\"axis\">{y.Title}</p><div class=\"plot\" style=\"margin-left:{margin}ch\">");
        html.Add($"<svg role=\"img\" aria-label=\"{y.Title} by {x.Title}\">\n");
        foreach (var (value, label) in y.Ticks)
        {
            var at = 100 - y.Percent(value);
            html.Add($"<line class=\"rule\" x2=\"100%\" y1=\"{at:0.##}%\" y2=\"{at:0.##}%\"/>");
            html.Add($"<text x=\"-8\" y=\"{at:0.##}%\" dy=\"4\" text-anchor=\"end\">{label}</text>\n");
        }

        // Long labels would run into each other on a narrow page.
        var letters = x.Ticks.Count * x.Ticks.Select(tick => tick.Label.Length).DefaultIfEmpty().Max();
        foreach (var (index, (value, label)) in x.Ticks.Index().Where(tick => letters <= 48 || tick.Index % 2 == 0))
        {
            var at = x.Percent(value);
            html.Add($"<line class=\"tick\" x1=\"{at:0.##}%\" x2=\"{at:0.##}%\" y1=\"100%\" y2=\"102.5%\"/>");
            html.Add($"<text x=\"{at:0.##}%\" y=\"100%\" dy=\"20\" text-anchor=\"middle\"");
            html.Add($" class=\"{(letters is > 24 and <= 48 && index % 2 == 1 ? "spare" : "")}\">{label}</text>\n");
        }

        html.Add($"<line class=\"tick\" x2=\"100%\" y1=\"100%\" y2=\"100%\"/>");
        html.Add($"<svg viewBox=\"0 0 100 100\" preserveAspectRatio=\"none\">");
        drawMarks();
        html.Add($"</svg></svg></div><p class=\"axis across\">{x.Title}</p>\n");
    }

    public static string Length(double length, string? unit) =>
        unit == "m" && length >= 1000 ? Shown.Quantity(length / 1000, "km") : Shown.Quantity(length, unit);

    /// <summary>A bar of a round length under a map that is as wide as its parent.</summary>
    public static void DrawScale(Html html, double width, string? unit)
    {
        var length = Axis.RoundUp(width / 5);
        var label = Length(length, unit);
        html.Add($"<div class=\"scale\" style=\"width:{length / width * 100:0.##}%\"></div><p class=\"axis\">{label}</p>");
    }
}
