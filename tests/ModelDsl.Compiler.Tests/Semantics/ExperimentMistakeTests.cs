using ModelDsl.Compiler.Diagnostics;
using static ModelDsl.Compiler.Tests.Semantics.Binding;

namespace ModelDsl.Compiler.Tests.Semantics;

public class ExperimentMistakeTests
{
    private const string Model = """
        model M
        time continuous in min
        param rate = 0.5 in 0..1
        param servers = 1 in 1..8
        param pace = 2 km/h
        param name = "a"
        let fixed = 3
        statistic stay: min = now * rate * servers * fixed
        statistic title = name
        record speed = pace every 1 h
        record once = rate
        scenario Day { until 1 day }
        scenario Week { until 7 day }

        """;

    [Theory]
    [InlineData("2001", "vary «rat» in [1]", "Did you mean 'rate'?")]
    [InlineData("2001", "measure «stey»", "Did you mean 'stay'?")]
    [InlineData("2001", "compare Day, «Weak»", "Did you mean 'Week'?")]
    [InlineData("2001", "record «sped»", "Did you mean 'speed'?")]
    [InlineData("2001", "vary rate; design «sobel»(8)", "Did you mean 'sobol'?")]
    [InlineData("2001", "vary rate; calibrate «stay» from \"a.csv\"", "without a name")]
    [InlineData("2", "vary «fixed» in [1]", "parameter")]
    [InlineData("2", "vary rate in [1]; set «rate» = 0.1", "appears twice")]
    [InlineData("3", "vary pace in [1 km/h, «2 kg»]", "a mass")]
    [InlineData("3", "vary pace in 1 km/h..3 km/h step «1»", "is needed here")]
    [InlineData("3", "vary servers in 1..4 step «0.5»", "is needed here")]
    [InlineData("3", "vary rate in 0..1 step «0»", "more than 0")]
    [InlineData("3", "vary servers in 1..«9»", "'servers' must be from 1 to 8")]
    [InlineData("3", "set rate = «2»", "'rate' must be from 0 to 1")]
    [InlineData("3", "vary rate in [«servers»]", "known before the model runs")]
    [InlineData("3", "warmup «2 m»", "a length")]
    [InlineData("3", "warmup «24 h»", "shorter than the run, which ends at 1440 min")]
    [InlineData("3", "until 1 h; warmup «2 h»", "ends at 60 min")]
    [InlineData("3", "measure stay within «1 kg»", "a mass")]
    [InlineData("3", "replications «0»", "at least 1")]
    [InlineData("3", "replications 10..«5»; precision 0.1", "at least 10")]
    [InlineData("3", "precision «5»", "'5 percent'")]
    [InlineData("3", "confidence «95»", "from 50 percent")]
    [InlineData("3", "vary rate; design morris(5, levels: «3»)", "even")]
    [InlineData("3", "vary rate; calibrate from \"a.csv\" { stay from \"s\" in «kg» }", "The unit must suit 'stay'")]
    [InlineData("4501", "vary rate in «0.9..0.1» step 0.1", "0.9 is above 0.1")]
    [InlineData("4501", "vary rate in «[]»", "empty")]
    [InlineData("4501", "«vary pace»", "no fixed range")]
    [InlineData("4502", "vary rate in «0..1»", "in 0..1 step 0.25")]
    [InlineData("4502", "vary rate in «0.5»", "a list of values or a range")]
    [InlineData("4502", "vary servers in «[1, 2, 1]»", "twice")]
    [InlineData("4502", "vary rate in «1..1»; design sobol(8)", "only one value")]
    [InlineData("4503", "vary servers in [1, 2] step «1»", "'step' does not go with a list")]
    [InlineData("4503", "replications «30»; precision 0.1", "replications 10..500")]
    [InlineData("4503", "vary rate; design sobol(8); precision «0.1»", "'design sobol'")]
    [InlineData("4503", "vary rate; design sobol(8, «2»)", "design sobol(samples)")]
    [InlineData("4503", "vary rate; design morris(8); compare «Day», Week", "'design morris'")]
    [InlineData("4503", "vary rate; «design» sobol(8); calibrate from \"a.csv\"", "'calibrate'")]
    [InlineData("4503", "vary servers in «[1, 2]»; calibrate from \"a.csv\"", "ranges of numbers")]
    [InlineData("4504", "replications «5..50»", "precision 5 percent")]
    [InlineData("4504", "compare «Day»", "at least two")]
    [InlineData("4504", "design «sobol»(8)", "at least one parameter")]
    [InlineData("4504", "vary rate; design «hypercube»", "number of points")]
    [InlineData("4506", "measure «title»", "has no mean")]
    [InlineData("4506", "vary rate; calibrate «once» from \"a.csv\"", "one number over time")]
    [InlineData("1", "«replication» 30", "Did you mean 'replications'?")]
    [InlineData("1", "warmup 1 h; «warmup» 2 h", "given twice")]
    public void A_mistake_is_reported_once_at_its_place(string id, string clauses, string words)
    {
        var found = Compile($"{Model}experiment E {{ {clauses.Replace("«", "").Replace("»", "")} }}").Problems();

        Assert.True(found.Count == 1, DiagnosticRenderer.Render(found));
        Assert.StartsWith("MARS" + id, found[0].Kind.Id, StringComparison.Ordinal);
        Assert.Equal(clauses.Split('«', '»')[1], found[0].Span.Text);
        Assert.Contains(words, $"{found[0].Message} {found[0].Hint}", StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("vary rate in 0..1 step 0.001; vary servers; replications 200", "1,601,600 runs")]
    [InlineData("vary rate in 0..1 step 1e-30", "1e31 runs")]
    [InlineData("compare Day, Week; replications 500_001", "1,000,002 runs")]
    [InlineData("vary rate; vary servers; design sobol(250_001)", "1,000,004 runs")]
    [InlineData("vary rate; design hypercube(1001); precision 0.1", "1,001,000 runs")]
    public void Too_large_a_design_is_refused_with_its_size(string clauses, string size)
    {
        var found = Assert.Single(Compile($"{Model}experiment E {{ {clauses} }}").Problems());

        Assert.Equal($"'E' would take up to {size}, and the limit is 1,000,000.", found.Message);
    }

    [Fact]
    public void The_words_of_experiments_remain_names_and_step_remains_a_unit() => Assert.Empty(Compile("""
        model M
        unit step
        param step = 1 step
        param design = 1
        agent A { confidence = 0.5; precision: real = 1; on tick { confidence += precision * design } }
        fn measure(vary: real, warmup: real) = vary + warmup
        statistic experiment = measure(1, 2) * step
        experiment E { vary design in 1..1_000_000 step 1; set step = 2 step; replications 1; measure experiment }
        """).Problems());
}
