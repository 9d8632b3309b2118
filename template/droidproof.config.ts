import { defineConfig } from 'droidproof';

// A flag wins over the setting here.
export default defineConfig({
  // Without this line, droidproof runs its own specs.
  specs: ['specs'],
  // Such as ['api:35'] or ['emulator-5554']. With none: the running emulators, else the host device.
  devices: [],
  // Built into the fixture; see docs/your-own-java.md in the package. `clips` can name a folder of media files.
  java: {
    classes: ['android.widget.Button'],
    listeners: ['android.view.View.OnClickListener'],
    probes: 'probes',
  },
});
