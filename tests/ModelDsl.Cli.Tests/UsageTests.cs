namespace ModelDsl.Cli.Tests;

public sealed class UsageTests : IDisposable
{
    private static readonly string Counter = Workspace.ModelPath("counter");
    private readonly Workspace _space = new();

    public void Dispose() => _space.Dispose();

    [Theory]
    [InlineData("rnu M", "Did you mean 'run'?")]
    [InlineData("replay", "no command 'replay'. See")]
    [InlineData("herd.mars", "Did you mean 'mars run herd.mars'?")]
    [InlineData("run", "PATH is missing")]
    [InlineData("run --sed 3 M", "no option '--sed'. Did you mean '--seed'?")]
    [InlineData("run M -seed 3", "no option '-seed'. Did you mean '--seed'?")]
    [InlineData("run M --seed", "--seed needs a value")]
    [InlineData("run M --seed 1 --seed 2", "more than once")]
    [InlineData("run M --seed 1.5", "whole number")]
    [InlineData("run M --seed 9223372036854775807 --replications 2", "too large")]
    [InlineData("run M --until 30 day", "'day' is left over")]
    [InlineData("run M --threads 0", "from 1 to 1,024")]
    [InlineData("run M --replications -1", "from 1 to")]
    [InlineData("run M --set stride", "a name and a value")]
    [InlineData("run M --overwrite", "needs --out")]
    [InlineData("run M --out ~/o --format parqet", "Did you mean 'parquet'?")]
    [InlineData("run ~/absent.mars", "no file or folder 'absent.mars'")]
    [InlineData("run @M", "no file or folder '@M'")]
    [InlineData("new wolf-shep", "Did you mean 'wolf-sheep'?")]
    [InlineData("new herds a b", "takes one SAMPLE and one FOLDER")]
    [InlineData("explain MARS1", "no error or warning 'MARS1'")]
    [InlineData("check M --format xml", "takes text or sarif")]
    [InlineData("check ~", "no .mars file")]
    [InlineData("check M --scenario Shrot", "Did you mean 'Short'?")]
    [InlineData("graph M --kind event", "Did you mean 'events'?")]
    [InlineData("inspect a.csv --crs utm", "EPSG code")]
    [InlineData("inspect a.csv --decimal x", "'.' or ','")]
    public void A_wrong_command_gets_one_line_and_exit_code_2(string command, string expected) =>
        ExpectRefusal(command, expected);

    [Theory]
    [InlineData("run M --scenario Shrot", "Did you mean 'Short'?")]
    [InlineData("run M --set strid=1", "Did you mean 'stride'?")]
    [InlineData("run M --set stride=2kg", "--set stride:")]
    [InlineData("run M --set stride=1km", "outside its range")]
    [InlineData("run M --set stride=1km --replications 3", "outside its range")]
    [InlineData("run M --set mood=glad", "--set mood:")]
    [InlineData("run M --until 3m", "--until:")]
    [InlineData("run M --until -1", "0 or more")]
    [InlineData("run M --scenario Endless", "--until \"100 h\"")]
    public void A_setting_that_the_model_refuses_gets_one_line_and_exit_code_2(string command, string expected) =>
        ExpectRefusal(command, expected);

    [Fact]
    public void A_mistake_with_json_still_gives_one_document() =>
        Assert.StartsWith("--seed needs", _space.Mars("run", Counter, "--seed", "--json").Json.GetProperty("error").GetString());

    [Theory]
    [InlineData("--help", "consistency")]
    [InlineData("help run", "--replications")]
    [InlineData("inspect --help", "--encoding")]
    public void Help_is_printed(string command, string expected) =>
        Assert.Contains(expected, _space.Mars(command.Split(' ')).Expect(0).Out);

    private void ExpectRefusal(string command, string expected)
    {
        var outcome = _space.Mars([.. command.Split(' ').Select(word => word == "M" ? Counter : word)]).Expect(2);

        Assert.Contains(expected, Assert.Single(outcome.Error.TrimEnd().Split('\n')));
        Assert.Empty(outcome.Out);
    }
}
