/** Inpainting by the transport equation of Bertalmio, Sapiro, Caselles and Ballester. */
package lacuna.solver.bscb;
