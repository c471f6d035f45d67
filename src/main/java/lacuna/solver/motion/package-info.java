/**
 * Prediction along the motion of a film or of serial sections: drift, optical flow that ignores
 * holes, and the cross-validation that weighs both against the fill from within the frame.
 */
package lacuna.solver.motion;
