using Bellwether.Models.Seir.Design;
using Bellwether.Models.Seir.Dynamics;
using Bellwether.Models.Seir.Inputs;

namespace Bellwether.Models.Seir;

/// <summary>
/// Every location run through one window as a forecast: forecast covariates, encoders, then the propagation. Days are
/// those of the inputs.
/// </summary>
internal sealed class Projection
{
    private readonly Trajectory[] _paths;
    private readonly CovariateWindow[] _covariates;

    public Projection(SeirInputs inputs, ISeirGraphs graphs, Window window, SeirScenario? scenario = null)
    {
        (Inputs, Window) = (inputs, window);
        (_paths, _covariates) = (new Trajectory[inputs.Blocks], new CovariateWindow[inputs.Blocks]);
        var outlook = new CovariateOutlook(inputs, window, graphs.CovariateChanges);
        Parallel.For(0, inputs.Blocks, block =>
        {
            var (path, covariates) = (
                _paths[block] = new(window.Days),
                _covariates[block] = new(inputs.Design.Covariates.Count, window.Days)
            );
            covariates.Fill(inputs, block, window, outlook);
            scenario?.ChangeCovariates(block, window, covariates);
            graphs.Encode(inputs, block, covariates, path);
            scenario?.ChangeRates(block, window, path);
            Propagation.Run(inputs, block, window, path);
        });
    }

    public SeirInputs Inputs { get; }

    public Window Window { get; }

    public double Sum(Observable observable, int location, int day) =>
        Read(location, day, (path, t) => path.Sum(observable, t));

    public double Read(int location, int day, Func<Trajectory, int, Lanes> quantity) =>
        quantity(_paths[location / Grid.Width], day - Window.Start)[location % Grid.Width];

    /// <summary>A covariate as the encoders saw it on a day, in standard deviations.</summary>
    public double Covariate(int location, int covariate, int lag, int day) =>
        _covariates[location / Grid.Width].Lagged(covariate, lag)[day - Window.Start][location % Grid.Width];
}
