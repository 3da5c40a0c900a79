using Descent.Engine;
using Descent.Methods.DerivativeFree;

namespace Descent.Strategies.Global.Explorers;

/// <summary>
/// An evolution strategy of the CMA kind, restarted from random points. Its cloud takes on the shape of a slanting
/// valley and goes by ranks alone, so it works where f is too rough, noisy or stepped for a descent.
/// </summary>
internal sealed class Evolution(Expedition expedition, Run run) : Explorer(expedition)
{
    // A cloud begins with a deviation of this share of the box, and is handed to a local search at that one.
    private const double FirstWidth = 0.25;
    private const double LastWidth = 1e-3;

    // A cloud that has not shrunk in so many of its learning times never will.
    private const int Patience = 6;

    // No generation has more points at the sizes that this explorer is used for.
    private const int LargestGeneration = 30;

    private readonly BlackBox box = new(run, expedition.Seed);
    private EvolutionStrategy? cloud;
    private int generations;

    public override void TakeTurn()
    {
        UnitCube cube = Landscape.Cube;
        if (cloud is null)
        {
            double[] steps = new double[run.Size];
            for (int axis = 0; axis < Dimension; axis++)
            {
                steps[cube.Variable(axis)] = FirstWidth * cube.Width(axis);
            }

            cloud = new EvolutionStrategy(box, Frame.AlongVariables(cube.ToPoint(cube.Scatter(1, Random)[0]), steps));
            generations = 0;
        }

        Landscape.Allowance.Require(LargestGeneration);
        cloud.Advance(deviation: 0);
        generations++;
        if (cloud.RelativeWidth < LastWidth || generations > Patience * cloud.LearningTime)
        {
            Searches.Descend(cube.ToCoordinates(box.Mirror(cloud.Mean)), LastWidth);
            cloud = null;
        }
    }
}
