using System.Globalization;
using ModelDsl;
using Pond;

CultureInfo.CurrentCulture = CultureInfo.InvariantCulture;
using var interruption = new CancellationTokenSource();
Console.CancelKeyPress += (_, key) =>
{
    key.Cancel = true;
    interruption.Cancel();
};

var pond = new PondModel(new SimulationOptions { Seed = 7 });
pond.Parameters.Stock = 1000;
pond.Parameters.MinimumCatch = 35;

Console.WriteLine("day  fish  legal  landed");
try
{
    while (!pond.IsFinished)
    {
        pond.RunUntil(pond.Time + 146, interruption.Token);
        var legal = pond.All<Fish>().Count(fish => fish.IsLegal);
        Console.WriteLine($"{pond.Time,3}  {pond.Statistics.Fish,4}  {legal,5}  {pond.Statistics.Landed,3:F0} kg");
    }
}
catch (OperationCanceledException)
{
    Console.WriteLine($"Stopped on day {pond.Time}.");
}
