/** What a project builds into its fixture. Folders are relative to the config file. */
export interface JavaSettings {
  /** Further classes of the platform that specs may call, such as `android.media.AudioManager`. */
  classes?: string[];
  /** Further interfaces that specs may listen with, such as `android.view.View.OnClickListener`. */
  listeners?: string[];
  /** A folder of your own `.java` files. Specs reach each public class as `probes.Name`. */
  probes?: string;
  /** A folder of your own media files, for `fixture.openClip`. It may be the probes' folder. */
  clips?: string;
}
